" Pawns, in the classic notation.
if exists('b:current_syntax')
  finish
endif

syntax keyword pnsDeclaration type renaming with import from export_name export_imp du_spec as_C extern
syntax keyword pnsConditional cases case default of if then else return
syntax keyword pnsClause implicit sharing pre post ro rw wo nosharing noshared inferred abstract closure
syntax keyword pnsType int bool void ref list maybe either pair array string
syntax match pnsTypeVariable "\<\u\w*"
syntax match pnsNumber "\<0'\%(\\.\|''\|.\)\|\<\d\+'\w\+\|\<\d\w*\>'\@!"
syntax region pnsString start=+"+ skip=+\\.+ end=+"+
syntax region pnsString start=+'+ skip=+\\.+ end=+'+ oneline
syntax match pnsOperator "--->\|->\|::\|="
syntax match pnsUpdate ":=\|!\w*"
syntax match pnsFunction "^\l\w*\ze\%((\|\s*::\)"
syntax match pnsComment "%.*"
syntax region pnsComment start="/\*" end="\*/"
syntax sync fromstart

highlight default link pnsDeclaration Keyword
highlight default link pnsConditional Conditional
highlight default link pnsClause PreProc
highlight default link pnsType Type
highlight default link pnsTypeVariable Identifier
highlight default link pnsNumber Number
highlight default link pnsString String
highlight default link pnsOperator Operator
highlight default link pnsUpdate Special
highlight default link pnsFunction Function
highlight default link pnsComment Comment

let b:current_syntax = 'pns'
