-- Starts one `pawnsc lsp` for all the Pawns buffers. Neovim reads this file; Vim does not.

---@type integer|nil
local client

local function attach()
  -- A hover's window has the file type too, for its colours.
  if vim.bo.buftype ~= "" then
    return
  end
  local config = { name = "pawnsc", cmd = vim.g.pawnsc_command or { "pawnsc", "lsp" } }
  if vim.fn.executable(config.cmd[1]) == 0 then
    vim.notify_once(config.cmd[1] .. " is not on the PATH, so Pawns files have no language server", vim.log.levels.WARN)
  elseif vim.lsp.start then -- from 0.8 on
    vim.lsp.start(config)
  else
    if not client or vim.lsp.client_is_stopped(client) then
      client = vim.lsp.start_client(config)
    end
    vim.lsp.buf_attach_client(0, client)
  end
end

vim.api.nvim_create_autocmd("FileType", { pattern = { "pawns", "pns" }, callback = attach })
