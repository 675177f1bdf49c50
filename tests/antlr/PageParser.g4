parser grammar PageParser;

options { tokenVocab = PageLexer; }

part
    : PROSE
    | '{' value (',' value)* '}'
    | '{' 'if' ~('}' | 'end')+ '}' part* '{' 'end' '}'
    ;

value : value '+' value | NAME | NUMBER | STRING ;

page : part* EOF ;
