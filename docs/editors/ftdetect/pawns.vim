" The file type pawns is the paper notation, and pns the classic one. As for
" pawnsc, the content counts for more than the extension.
function! s:Notation(usual) abort
  let l:lines = getline(1, 200)
  if match(l:lines, '^%\|^type\>.*--->') >= 0
    return 'pns'
  endif
  return match(l:lines, '^data \u\|^-- ') >= 0 ? 'pawns' : a:usual
endfunction

autocmd BufRead,BufNewFile *.pawns let &l:filetype = s:Notation('pawns')
autocmd BufRead,BufNewFile *.pns let &l:filetype = s:Notation('pns')
