%{
#include <stdio.h>
static const char *close = "%}"; /* %} */
%}
%union { int value; struct { char *text; } name; }
%define parse.error verbose
%token <value> NUMBER 300 "number" LE _("<=")
%token <std::vector<int>> LIST
%left '+' LE
%type <value> sum
%start lines

%%
sum[result]
  : sum[left] '+' { puts("}"); } sum { $result = $left + '}'; /* } */ }
  | sum "<=" sum %prec LE
  | NUMBER <value>{ $$ = 1; } LIST
lines: %empty // no semicolon above
  | lines sum '\n'
  | lines error '\n' ;
%%
int main(void) { return '{'; }
