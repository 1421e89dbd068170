" Pawns, in the paper notation.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39
syntax keyword pawnsDeclaration data type renaming with import export du_spec as_C extern
syntax keyword pawnsConditional case of if then else
syntax match pawnsType "\<\u\k*"
syntax match pawnsNumber "\<\%(0[xX]\x\+\|\d\+\)\>"
syntax match pawnsCharacter "\k\@1<!'\%([^'\\]\|\\.[^']*\)'"
syntax region pawnsString start=+"+ skip=+\\.+ end=+"+
syntax match pawnsOperator "->\|::\|[=|\\]\|`\k\+`"
syntax match pawnsUpdate ":=\|!\k*"
syntax match pawnsFunction "^[a-z_]\k*"

" These words are special only in a type, which runs from :: to the end of the declaration.
syntax region pawnsSignature start="\%(^[a-z_]\k*\s*\)\@80<=::" start="\%(^type\|^data\)\@4<=\s" end="^\ze\%(--\|{-\)\@!\S"
      \ contains=pawnsClause,pawnsConditional,pawnsType,pawnsNumber,pawnsOperator,pawnsUpdate,pawnsComment,pawnsBlockComment
syntax keyword pawnsClause contained implicit sharing pre post ro rw wo nosharing inferred abstract closure

syntax match pawnsComment "--.*\|\%^#!.*"
syntax region pawnsBlockComment start="{-" end="-}" contains=pawnsBlockComment
syntax sync fromstart

highlight default link pawnsDeclaration Keyword
highlight default link pawnsConditional Conditional
highlight default link pawnsClause PreProc
highlight default link pawnsType Type
highlight default link pawnsNumber Number
highlight default link pawnsCharacter Character
highlight default link pawnsString String
highlight default link pawnsOperator Operator
highlight default link pawnsUpdate Special
highlight default link pawnsFunction Function
highlight default link pawnsComment Comment
highlight default link pawnsBlockComment Comment

let b:current_syntax = 'pawns'
