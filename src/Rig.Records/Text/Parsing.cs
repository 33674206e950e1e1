namespace Rig.Records.Text;

/// <summary>
/// A file's first lines, read in one dialect. The right dialect is the one in which the most text is values that
/// stand in the same columns line after line.
/// </summary>
/// <param name="Dialect">How the lines were read.</param>
/// <param name="Kinds">What each cell of each line holds. A comment has no cells.</param>
/// <param name="Typical">A line with the commonest pattern of values, or -1 if no line has a value.</param>
/// <param name="Score">The bytes of values in the lines with that pattern.</param>
internal sealed record Parsing(Dialect Dialect, CellKind[][] Kinds, int Typical, long Score)
{
    /// <summary>Null if no line has a cell that is a value.</summary>
    public static Parsing? Best(List<SampleLine> lines, ReadOptions options)
    {
        var (givenSeparator, givenMark) = (Dialect.GivenSeparator(options), Dialect.GivenMark(options));
        Parsing? best = null, rival = null;
        foreach (var separator in Dialect.Separators)
        {
            var isPossible = givenSeparator is null
                ? separator == Cells.Blanks ? best is not { IsAllValues: true } || HasSplitFractions(lines, best) : Has(lines, separator)
                : separator == givenSeparator;
            if (!isPossible)
            {
                continue;
            }

            var parsing = Of(lines, new Dialect(separator, givenMark ?? Dialect.Point));
            var withCommas = givenMark is null && Has(lines, separator == Dialect.Comma ? (byte)'"' : Dialect.Comma)
                ? Of(lines, new Dialect(separator, Dialect.Comma))
                : null;
            var better = withCommas?.Score > parsing.Score ? withCommas : parsing;
            if (best is null || better.Score > best.Score || (better.Score == best.Score && HasSplitFractions(lines, best)))
            {
                (best, rival) = (better, withCommas?.Score == parsing.Score ? withCommas : null);
            }
        }

        if (best is not { Typical: >= 0 })
        {
            return null;
        }

        return givenMark is null && best.Dialect.Mark == Dialect.Point ? best.WithDoubtAboutMark(lines, rival is not null) : best;
    }

    /// <summary>Whether blanks could not do better, which spares a plain file a second reading.</summary>
    private bool IsAllValues => Typical >= 0 && Kinds[Typical].Length > 1 && !Kinds[Typical].Contains(CellKind.Text) && Dialect.Separator != '\t'
        && Kinds[^1].AsSpan().SequenceEqual(Kinds[Typical]);

    private static bool Has(List<SampleLine> lines, byte sign) => lines.Exists(line => line.Text.Contains(sign));

    private static Parsing Of(List<SampleLine> lines, Dialect dialect)
    {
        var kinds = new CellKind[lines.Count][];
        var scores = new Dictionary<long, long>();
        var (typical, best) = (-1, 0L);
        for (var index = 0; index < lines.Count; index++)
        {
            var valueBytes = 0;
            kinds[index] = lines[index].IsComment ? [] : lines[index].Kinds(dialect, out valueBytes);
            long pattern = 0;
            for (var column = 0; column < kinds[index].Length; column++)
            {
                pattern = kinds[index][column].IsValue() ? pattern * 1_000_003 + column + 1 : pattern;
            }

            var score = scores[pattern] = scores.GetValueOrDefault(pattern) + valueBytes;
            (typical, best) = score > best ? (index, score) : (typical, best);
        }

        return new Parsing(dialect, kinds, typical, best);
    }

    /// <summary>Whether what seem two columns are one, of numbers with a decimal comma.</summary>
    private static bool HasSplitFractions(List<SampleLine> lines, Parsing parsing) =>
        parsing is { Dialect.Separator: Dialect.Comma, Typical: >= 0 } && parsing.Kinds[parsing.Typical].Length == 2
        && !Has(lines, Dialect.Point) && lines.Exists(line => line.HasSplitFraction);

    /// <summary>Stops at "1,234" if nothing shows what it means, and leaves the mark open if there is none.</summary>
    private Parsing WithDoubtAboutMark(List<SampleLine> lines, bool commaReadsAsWell)
    {
        var hasPoint = false;
        for (var index = 0; index < lines.Count; index++)
        {
            if (!Kinds[index].AsSpan().SequenceEqual(Kinds[Typical]))
            {
                continue;
            }

            for (var cells = new Cells(lines[index].Text, Dialect.Separator); !cells.IsDone;)
            {
                var cell = cells.Next();
                var kind = Numbers.Read(cell, Dialect.Point, out _);
                hasPoint |= kind is CellKind.Number or CellKind.Quantity && cell.Contains(Dialect.Point);
                if (kind == CellKind.Grouped && commaReadsAsWell)
                {
                    throw Dialect.AmbiguousComma(lines[index].Row, cell);
                }
            }

            if (hasPoint && !commaReadsAsWell)
            {
                break;
            }
        }

        return this with { Dialect = Dialect with { IsMarkOpen = !hasPoint && commaReadsAsWell == Has(lines, Dialect.Comma) } };
    }
}
