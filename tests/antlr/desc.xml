<!-- A grammar for tools/check_antlr.py, laid out as those of antlr/grammars-v4 are. -->
<desc/>
