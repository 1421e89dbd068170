-- A user's session: keys are pressed, and the screen is read.

local function await(what, holds)
  assert(vim.wait(20000, holds, 10), "waited in vain for " .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "mx", false)
end

local function go_to(pattern)
  assert(vim.fn.search(pattern, "cw") > 0, "there is no " .. pattern)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function want_colours(groups)
  for pattern, want in pairs(groups) do
    go_to(pattern)
    local got = vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
    assert(got == want, pattern .. " is " .. got .. ", not " .. want)
  end
end

local function session()
  want_colours({
    import = "pawnsDeclaration", ["^bump"] = "pawnsFunction", Ref = "pawnsType", sharing = "pawnsClause", ["!q"] = "pawnsUpdate",
    ["漢"] = "pawnsString", ["-- \\zs😀"] = "pawnsComment", ["^pre"] = "pawnsFunction", ["'x'"] = "pawnsCharacter",
    ["c -}"] = "pawnsBlockComment", ["string_length"] = "",
  })

  await("a diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  go_to("\\*!q")
  assert(diagnostic.code == "missing-bang" and diagnostic.col + 1 == vim.fn.col("."), vim.inspect(diagnostic))

  go_to("!\\zsq")
  press("K")
  await("a hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local hover = text_of(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]))
  assert(hover:find("q :: Ref Int", 1, true) and hover:find("may share with `p`", 1, true), hover)

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  press("ga")
  await("the quick fix", function() return #vim.diagnostic.get(0) == 0 end)
  assert(text_of(0):find("!p\npre"), text_of(0))

  press("g=")
  await("the formatter", function() return text_of(0):find("pre = area", 1, true) ~= nil end)
  assert(not text_of(0):find("[\r\t]"), text_of(0))
  vim.cmd("write")
  assert(vim.fn.system({ "pawnsc", "check", "bump.pawns" }) == "" and vim.v.shell_error == 0)

  local importer = vim.api.nvim_get_current_buf()
  go_to("area")
  press("gd")
  await("the definition", function() return vim.fn.expand("%:t") == "shapes.pns" end)
  assert(vim.fn.line(".") == 4 and vim.bo.filetype == "pns")
  want_colours({ Shapes = "pnsComment", int = "pnsType", nosharing = "pnsClause", ["0'\\zs%"] = "pnsNumber", ["^area("] = "pnsFunction" })

  vim.cmd("%s/area/size/g")
  await("the importer to be checked again", function() return #vim.diagnostic.get(importer) == 1 end)
  assert(#vim.lsp.get_active_clients() == 1)
end

local passed, failure = xpcall(session, debug.traceback)
io.stderr:write(passed and "\nthe session passed\n" or failure .. "\n")
vim.cmd(passed and "qall!" or "cquit")
