/* pcastab verify PLUGIN.so */
#pragma once

/* Returns the exit status. Call it before any thread is started. */
int pcs_cli_verify(const char *module_path);
