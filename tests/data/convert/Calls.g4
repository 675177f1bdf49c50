// Mutual left recursion, a keyword, comments and a lazy loop.
grammar Calls;

program : statement+ EOF ;
statement : 'let' ID '=' sum ';' | '{' statement* '}' ;
sum : sum ('+' | '-') postfix | postfix ;
postfix : call | member | atom ;
call : postfix '(' (sum (',' sum)*)? ')' ;
member : postfix '.' ID ;
atom : ID | NUMBER | STRING | '(' sum ')' ;

ID : [a-z_] [a-z_0-9]* ;
NUMBER : DIGIT+ ;
STRING : '"' (~["\\\n] | '\\' ["\\n])* '"' ;
BLOCK_COMMENT : '/*' .*? '*/' -> skip ;
LINE_COMMENT : '#' ~[\n]* -> channel(HIDDEN) ;
WS : [ \t\n]+ -> skip ;
fragment DIGIT : [0-9] ;
