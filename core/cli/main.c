#include "cli/cli.h"

int main(int argc, char **argv)
{
    return pcs_cli_main(argc, argv, NULL);
}
