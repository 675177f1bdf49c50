-- A sitting in Neovim, through its own commands. `.ci/editor` runs it, with the lines of docs/editors.md as init.lua.

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function await(what, holds)
  assert(vim.wait(60000, holds, 20), what .. " did not come:\n" .. text())
  io.stdout:write("ok ", what, "\n")
end

local function await_text(what, part)
  await(what, function()
    return text():find(part, 1, true) ~= nil
  end)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function choose(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
end

local path = vim.fn.tempname() .. ".auto"
vim.fn.writefile({ "grammar Sums {", '  Sum → "😀" Trem |Sum + Term // Left.', "  Term -> n", "}" }, path)
vim.cmd.edit(path)

await("a diagnostic at its column", function()
  local found = vim.diagnostic.get(0, { lnum = 1 })
  return vim.iter(found):any(function(it)
    return it.col == #'  Sum → "😀" ' and it.message:find("`Trem` has no rules")
  end)
end)

go_to("Trem")
choose("Write `Term`")
await("a quick fix", function()
  return not text():find("Trem") and #vim.diagnostic.get(0) == 0
end)

await("highlighting", function()
  local tokens = vim.lsp.semantic_tokens.get_at_pos(0, 2, 2) or {}
  return tokens[1] ~= nil and tokens[1].type == "type"
end)

go_to("Term")
vim.lsp.buf.hover()
await("hover", function()
  local window = vim.b.lsp_floating_preview
  local lines = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  return vim.list_contains(lines or {}, "- shortest word: `n`")
end)

vim.lsp.buf.definition()
await("a definition", function()
  return vim.fn.line(".") == 3
end)

local listed
local keep = {
  on_list = function(list)
    listed = table.concat(vim.iter(list.items):map(function(item)
      return item.lnum
    end):totable())
  end,
}
vim.lsp.buf.references(nil, keep)
await("references", function()
  return listed == "223"
end)
vim.lsp.buf.document_symbol(keep)
await("an outline", function()
  return listed == "123"
end)

local params = vim.lsp.util.make_position_params(0, "utf-8")
local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 60000))
await("completion", function()
  return vim.iter(answer.result):any(function(item)
    return item.label == "Sum"
  end)
end)

vim.lsp.buf.rename("a term")
await_text("a rename", '"😀" <a term> |Sum + <a term>')

vim.lsp.buf.format({ timeout_ms = 60000 })
await_text("formatting", "<a term> | Sum")

choose("Apply `cfg-to-pda`")
await_text("a pass", "pda Sums {\n  // Left.")
