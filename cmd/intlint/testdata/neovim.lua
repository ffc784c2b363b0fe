-- The steps of TestNeovim. They use the editor's own commands, and look at what it shows.

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), 'waited in vain for ' .. what)
end

local function expect(got, part)
  assert(got:find(part, 1, true), ('%q lacks %q'):format(got, part))
end

vim.cmd.edit('area.go')
local buffer = vim.api.nvim_get_current_buf()
local function findings() return vim.diagnostic.get(buffer) end
local function text_of(b) return table.concat(vim.api.nvim_buf_get_lines(b, 0, -1, true), '\n') end

await('a finding', function() return #findings() == 1 end)
local found = findings()[1]
assert(found.code == 'overflow' and found.source == 'intlint', vim.inspect(found))
local marked = vim.api.nvim_buf_get_text(buffer, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
assert(marked == 'größe * h', marked)

vim.api.nvim_buf_set_lines(buffer, 1, 1, true, { '', '// An edit that is not saved.' })
await('the finding to move', function() return #findings() == 1 and findings()[1].user_data.lsp.range.start.line == found.lnum + 2 end)

vim.api.nvim_win_set_cursor(0, { found.lnum + 3, found.col })
vim.lsp.buf.hover()
await('the hover', function() return vim.b[buffer].lsp_floating_preview ~= nil end)
local hover = text_of(vim.api.nvim_win_get_buf(vim.b[buffer].lsp_floating_preview))
expect(hover, 'größe is 0..4294967295')
expect(hover, 'größe * h is likely')

vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.isPreferred end })
await('the finding to go', function() return #findings() == 0 end)
expect(text_of(buffer), 'return /* 😀 */ uint64(größe) * uint64(h)\n')

-- Code that does not compile has no findings either, so make sure that the server still reads it.
vim.cmd.undo()
await('the finding to return', function() return #findings() == 1 end)

print('all steps passed')
