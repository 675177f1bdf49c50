#!/usr/bin/env perl
# Recognises sentences with libmarpa, through its thinnest Perl interface. It builds no parse trees.
#
# Standard input is all numbers, so that reading costs libmarpa next to nothing: a line with the counts of
# symbols and rules and the start symbol, a line a rule (head first), then a line a sentence, in which -1 is
# a word outside the grammar. Standard output is `accept` or `reject` for each sentence.
use 5.020;
use strict;
use warnings;
use Marpa::R2;

sub numbers {
    my $line = readline *STDIN;
    return defined $line ? [ split q{ }, $line ] : undef;
}

my ( $symbols, $rules, $start ) = @{ numbers() };
my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
$grammar->symbol_new for 1 .. $symbols;
for ( 1 .. $rules ) {
    my ( $head, @body ) = @{ numbers() };
    $grammar->rule_new( $head, \@body );
}

# A sentence is in the language if an end mark can follow it.
my ( $top, $end ) = ( $grammar->symbol_new, $grammar->symbol_new );
$grammar->rule_new( $top, [ $start, $end ] );
$grammar->start_symbol_set($top);
$grammar->precompute;

sub accepts {
    my ($sentence) = @_;
    my $recogniser = Marpa::R2::Thin::R->new($grammar);
    $recogniser->ruby_slippers_set(1);
    $recogniser->start_input;
    for my $word ( @{$sentence}, $end ) {
        return 0 if $word < 0 || $recogniser->alternative( $word, 1, 1 ) != 0;
        $recogniser->earleme_complete;
    }
    return 1;
}

while ( my $sentence = numbers() ) {
    say accepts($sentence) ? 'accept' : 'reject';
}
