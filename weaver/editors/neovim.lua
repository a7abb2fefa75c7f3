vim.filetype.add({ extension = {
  apas = 'aspectpascal', tiny = 'tinyaspect', aml = 'aspectml', ptol = 'ptolemy', cfj = 'contextfj', fj = 'contextfj',
} })
vim.lsp.config('weave', {
  cmd = { 'weave', 'lsp' },
  filetypes = { 'aspectpascal', 'tinyaspect', 'aspectml', 'sml', 'ptolemy', 'contextfj', 'rust' },
  root_markers = { 'weave.toml', '.git' },
})
vim.lsp.enable('weave')
vim.lsp.codelens.enable()
