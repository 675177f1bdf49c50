import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.EmptyStackException;
import java.util.List;
import org.antlr.v4.Tool;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerInterpreter;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.LexerATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.GrammarTransformPipeline;
import org.antlr.v4.tool.Rule;
import org.antlr.v4.tool.ast.GrammarRootAST;

/**
 * Prints ANTLR's verdict on each text, by ANTLR's interpreter, which runs no action or predicate.
 *
 * <pre>java -cp ANTLR.jar tools/AntlrVerdicts.java [LEXER.g4] GRAMMAR.g4 START [TEXT...]</pre>
 *
 * <p>With no arguments, each line of the input is such a list, with tabs between. A line of the
 * output is a verdict, a tab and the text's path; a rejection adds a tab and ANTLR's first message.
 * The verdicts are {@code accept}, {@code reject}, {@code prefix} (the start rule ended before the
 * text did), {@code limit} (of memory, or of {@code -Dseconds=20} a text), and {@code refused}: ANTLR
 * does not take the grammar, and the exit status is 1. Texts are UTF-8.
 */
public final class AntlrVerdicts {
    private static final long NANOSECONDS = Long.getLong("seconds", 20) * 1_000_000_000L;
    private static final long STACK_BYTES = 1L << 29;

    private final LexerInterpreter lexer;
    private final ParserInterpreter parser;
    private final Rule start;
    private long deadline;

    /** Ends a parse with a verdict. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop(String verdict) {
            super(verdict, null, false, false);
        }
    }

    private static final class FirstError extends BaseErrorListener {
        @Override
        public void syntaxError(
                Recognizer<?, ?> from, Object symbol, int line, int column, String message, RecognitionException cause) {
            String brief = message.substring(0, Math.min(message.length(), 100));
            throw new Stop("reject\t" + line + ":" + (column + 1) + " " + brief.replaceAll("[^ -~]", "?"));
        }
    }

    private AntlrVerdicts(Grammar tokens, Grammar rules, Rule start) {
        this.start = start;
        lexer = tokens.createLexerInterpreter(CharStreams.fromString(""));
        // A token that matches the empty text can hold the lexer for ever.
        lexer.setInterpreter(
                new LexerATNSimulator(lexer, lexer.getATN(), lexer.getInterpreter().decisionToDFA, new PredictionContextCache()) {
                    @Override
                    public int match(CharStream input, int mode) {
                        checkClock();
                        return super.match(input, mode);
                    }
                });
        parser = rules.createParserInterpreter(new CommonTokenStream(lexer));
        parser.setBuildParseTree(false);
        for (Recognizer<?, ?> recognizer : List.of(lexer, parser)) {
            recognizer.removeErrorListeners();
            recognizer.addErrorListener(new FirstError());
        }
    }

    /** Gives null if ANTLR refuses the grammar, after it has said why. */
    private static AntlrVerdicts load(List<String> paths, String startName) {
        Tool tool = new Tool(new String[] {"-encoding", "UTF-8"});
        Grammar tokens = null;
        Grammar rules = null;
        for (String path : paths) {
            GrammarRootAST tree = tool.parseGrammar(path);
            if (tree == null || tree.hasErrors) {
                return null;
            }
            rules = tree.grammarType == ANTLRParser.LEXER ? tool.createGrammar(tree) : withTokens(tool, tree, tokens);
            rules.fileName = path;
            tool.process(rules, false);
            if (tool.getNumErrors() > 0) {
                return null;
            }
            tokens = tokens == null ? rules : tokens;
        }
        if (rules == null || rules.isLexer() || rules.getRule(startName) == null) {
            System.err.println("no parser rule is called " + startName);
            return null;
        }
        if (!tokens.isLexer() && tokens.implicitLexer == null) {
            System.err.println("there is no lexer: name its file first");
            return null;
        }
        return new AntlrVerdicts(tokens, rules, rules.getRule(startName));
    }

    /** A grammar that takes its {@code tokenVocab} from {@code tokens}, and so needs no generated file. */
    private static Grammar withTokens(Tool tool, GrammarRootAST tree, Grammar tokens) {
        Grammar grammar = new Grammar(tool, tree) {
            @Override
            public void importTokensFromTokensFile() {
                if (tokens != null) {
                    importVocab(tokens);
                }
            }
        };
        GrammarTransformPipeline.setGrammarPtr(grammar, tree);
        return grammar;
    }

    private void checkClock() {
        if (System.nanoTime() - deadline > 0) {
            throw new Stop("limit");
        }
    }

    private String verdict(String path) throws IOException {
        deadline = System.nanoTime() + NANOSECONDS;
        lexer.setInputStream(CharStreams.fromFileName(path, StandardCharsets.UTF_8));
        CommonTokenStream tokens = new CommonTokenStream(lexer) {
            @Override
            public Token LT(int ahead) {
                checkClock();
                return super.LT(ahead);
            }
        };
        try {
            parser.setTokenStream(tokens);
            parser.parse(start.index);
            return tokens.LA(1) == Token.EOF ? "accept" : "prefix";
        } catch (Stop stop) {
            return stop.getMessage();
        } catch (EmptyStackException popped) {
            return "reject\tpopMode with no mode to go back to";
        } catch (OutOfMemoryError | StackOverflowError exhausted) {
            parser.getInterpreter().clearDFA();
            return "limit";
        }
    }

    /** Says whether ANTLR took the grammar. */
    private static boolean judge(List<String> arguments) throws IOException {
        int grammars = (int) arguments.stream().takeWhile(argument -> argument.endsWith(".g4")).count();
        if (grammars == 0 || grammars == arguments.size()) {
            throw new IOException("expected [LEXER.g4] GRAMMAR.g4 START [TEXT...]");
        }
        AntlrVerdicts judge = load(arguments.subList(0, grammars), arguments.get(grammars));
        for (String path : arguments.subList(grammars + 1, arguments.size())) {
            String[] parts = (judge == null ? "refused" : judge.verdict(path)).split("\t", 2);
            System.out.println(parts[0] + "\t" + path + (parts.length > 1 ? "\t" + parts[1] : ""));
        }
        return judge != null;
    }

    private static int run(String[] arguments) {
        try {
            if (arguments.length > 0) {
                return judge(List.of(arguments)) ? 0 : 1;
            }
            boolean areTaken = true;
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                areTaken &= judge(List.of(line.split("\t")));
            }
            return areTaken ? 0 : 1;
        } catch (IOException fault) {
            System.err.println(fault);
            return 2;
        }
    }

    public static void main(String[] arguments) {
        Thread thread = new Thread(null, () -> System.exit(run(arguments)), "judge", STACK_BYTES);
        thread.setUncaughtExceptionHandler((failed, fault) -> {
            fault.printStackTrace();
            System.exit(2);
        });
        thread.start();
    }
}
