lexer grammar Words;

fragment LETTER : [a-z_\p{Greek}] ;
fragment DIGIT  : '0' .. '9' ;
