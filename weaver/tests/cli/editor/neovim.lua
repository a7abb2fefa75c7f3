-- Does what a user would, and prints what Neovim then has.

local function say(what, value)
  io.stdout:write(what, ': ', value, '\n')
end

local function await(what, get)
  assert(vim.wait(60000, function() return get() ~= nil end, 10), 'no ' .. what)
  return get()
end

local function place()
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  return ('%s:%d:%d'):format(vim.fn.expand('%:t'), line, column)
end

local function go_to_call()
  vim.cmd.edit('2-sale.cfj')
  vim.fn.cursor(2, 1)
  vim.fn.search('price')
end

local function follow(what, action)
  go_to_call()
  local start = place()
  action()
  say(what, await(what, function() return place() ~= start and place() or nil end))
end

go_to_call()
say('lens', await('lens', function()
  for _, own in ipairs(vim.lsp.codelens.get({ bufnr = 0 })) do
    if own.lens.range.start.line == 1 then return own.lens.command.title end
  end
end))

vim.lsp.buf.hover()
local window = await('hover', function() return vim.b.lsp_floating_preview end)
say('hover', vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 1, 2, true)[1])
vim.api.nvim_win_close(window, true)

say('colour', await('colour', function()
  local token = (vim.lsp.semantic_tokens.get_at_pos() or {})[1]
  return token and token.type ~= 'variable' and token.type or nil
end))

follow('definition', vim.lsp.buf.definition)
follow('the lens leads to', vim.lsp.codelens.run)

vim.fn.setline(2, vim.fn.getline(2) .. ';')
vim.fn.append(2, 'new Item().prize()')
local found = await('diagnostic', function() return vim.diagnostic.get(0)[1] end)
say('diagnostic', ('%d:%d %s'):format(found.lnum + 1, found.col, vim.split(found.message, '\n')[1]))

vim.fn.cursor(3, 12)
vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })
say('fixed', await('fix', function() return vim.fn.getline(3):match('.*price.*') end))
