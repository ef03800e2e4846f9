"""Plugins that the program loads when `--kernels` names them."""
