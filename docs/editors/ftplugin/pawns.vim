setlocal commentstring=--\ %s comments=:-- expandtab shiftwidth=4 softtabstop=4 tabstop=8
let b:undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< tabstop<'
