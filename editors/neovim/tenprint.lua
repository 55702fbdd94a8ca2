-- Starts `tenprint lsp` for .bas files. Copy this file to ~/.config/nvim/plugin/.

---@type integer?
local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.bas", "*.BAS" },
  ---@param event { buf: integer }
  callback = function(event)
    local config = {
      name = "tenprint",
      cmd = { "tenprint", "lsp" },
      init_options = { dialect = vim.g.tenprint_dialect or "mbasic" },
    }
    if vim.lsp.start then
      vim.lsp.start(config, { bufnr = event.buf })
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = event.buf })
    vim.keymap.set("n", "grr", vim.lsp.buf.references, { buffer = event.buf })
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })
  end,
})
