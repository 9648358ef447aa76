# What an R user would run: Rscript rivals.R boot|ellipseCA FILE REPLICATES
# Prints the seconds that the resampling took, without R's start or the reading of the file.
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[2], row.names = 1)
replicates <- as.integer(arguments[3])
set.seed(1)

plane <- function(x) {
  fit <- prcomp(x, rank. = 2)
  fit$rotation %*% diag(fit$sdev[1:2])
}

# Type 3: each replicate's plane is rotated onto that of the whole sample.
boot_with_prcomp <- function() {
  x <- as.matrix(table)
  target <- plane(x)
  boot::boot(x, function(x, rows) {
    points <- plane(x[rows, ])
    turn <- svd(crossprod(points, target))
    points %*% turn$u %*% t(turn$v)
  }, R = replicates)
}

ellipse_ca <- function() {
  pdf(NULL)
  FactoMineR::ellipseCA(FactoMineR::CA(table, graph = FALSE), nbsample = replicates,
                        graph.type = "classic")
}

invisible(loadNamespace(if (arguments[1] == "boot") "boot" else "FactoMineR"))
rival <- if (arguments[1] == "boot") boot_with_prcomp else ellipse_ca
cat(system.time(rival())[["elapsed"]], "\n")
