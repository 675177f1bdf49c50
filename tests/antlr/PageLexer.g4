lexer grammar PageLexer;

options { caseInsensitive = true; }
import Words;
channels { NOTES }

NOTE  : '{#' (NOTE | .)*? '#}' -> channel(NOTES) ;
OPEN  : '{' -> pushMode(CODE) ;
PROSE : ~[{}]+ ;

mode CODE;
CLOSE  : '}' -> popMode ;
IF     : 'if' ;
END    : 'end' ;
COMMA  : ',' ;
PLUS   : '+' ;
NAME   : LETTER (LETTER | DIGIT)* ;
NUMBER : DIGIT+ ;
HEX options { caseInsensitive = false; } : '0x' [0-9A-F]+ -> type(NUMBER) ;
QUOTE  : '"' -> more, mode(QUOTED) ;
BLANK  : [ \t\r\n]+ -> skip ;

mode QUOTED;
STRING : '"' -> mode(CODE) ;
PIECE  : ('\\' . | .) -> more ;
