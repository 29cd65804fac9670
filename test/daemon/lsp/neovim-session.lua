-- A session in Neovim, which prints what the user would see as JSON.
local function wait_for(condition)
  assert(vim.wait(120000, condition, 10), 'it never came')
end

local function marked(code)
  local found
  wait_for(function()
    found = vim.tbl_filter(function(each)
      return (each.code or each.user_data.lsp.code) == code
    end, vim.diagnostic.get(0))[1]
    return found ~= nil
  end)
  local line = vim.fn.getline(found.lnum + 1)
  return { line = found.lnum + 1, text = line:sub(found.col + 1, found.end_col), message = found.message }
end

local function ask(method, extra)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), extra or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 120000))
  return answer.result
end

local function session()
  local seen = {}
  vim.cmd('edit tank.eventb')
  vim.cmd('%s/@room level < cap/@room 0 ≤ level ∧ level < kap/')
  seen.problem = marked('undeclared-name')
  vim.cmd('%s/< kap/≤ cap/')
  seen.refuted = marked('refuted')
  seen.lens = ask('codeLens')[1].command.title

  vim.fn.search('∧ level ≤ \\zscap')
  seen.hover = ask('hover').contents.value
  seen.definition = vim.fn.fnamemodify(vim.uri_to_fname(ask('definition').uri), ':t')
  vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'brim' }), 'utf-16')
  vim.cmd('wall')

  vim.cmd('edit xml/Building.buc')
  vim.cmd('%s/predicate="\\zs/∅ ≠ nowhere ∧ /')
  seen.xml = marked('undeclared-name').text
  return seen
end

local succeeded, outcome = pcall(session)
io.stdout:write(vim.json.encode(outcome))
vim.cmd(succeeded and 'qall!' or 'cquit')
