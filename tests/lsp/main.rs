//! Drives `autoc lsp` over stdio.
