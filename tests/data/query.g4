/** A little query language, whose rules `value` and `call` are left-recursive through each other. */
grammar query;

options { caseInsensitive = true; }
tokens { RESERVED }

script : statement (';' statement)* EOF ;

statement
    : 'select' columns += value (',' columns += value)* (WHERE value)?  # Select
    | 'note' ~';'*                                                      # Note
    ;

value : call | <assoc = right> value '^' value | NAME | NUMBER | QUOTED ;
call  : value '(' value? ')' ;

WHERE  : 'where' ;
NAME   : [a-z_\p{Greek}] ([a-z_] | DIGIT)* ;
NUMBER : DIGIT+ ;
QUOTED : '"' .*? '"' ;
SINGLE : '\'' ('\\' . | ~['\\])* '\'' -> type(QUOTED) ;
NESTED : '/*' (NESTED | .)*? '*/' -> channel(HIDDEN) ;
BLANK  : [ \t\r\n\u00A0]+ -> skip ;

fragment DIGIT : '0' .. '9' ;
