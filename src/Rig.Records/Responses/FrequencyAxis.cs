namespace Rig.Records.Responses;

/// <summary>A column that holds the lines of a spectrum.</summary>
/// <param name="Index">Its place among the file's columns.</param>
/// <param name="Column">Its values, in the file's unit.</param>
/// <param name="HertzPerUnit">The size of that unit.</param>
internal sealed record FrequencyAxis(int Index, Channel Column, double HertzPerUnit)
{
    /// <summary>Lines that are out of order here and there are still an axis, so that the fault can be named.</summary>
    private const double LeastOrderedShare = 0.9;

    public double[] Hertz { get; } = Array.ConvertAll(Column.Samples, value => value * HertzPerUnit);

    /// <summary>The columns that are called a frequency and run one way.</summary>
    public static List<FrequencyAxis> Named(IReadOnlyList<Channel> columns) =>
    [
        .. from column in columns.Index()
           let hertz = ColumnWords.HertzPerUnit(column.Item)
           where hertz is not null && RunsOneWay(column.Item.Samples)
           select new FrequencyAxis(column.Index, column.Item, hertz.Value),
    ];

    /// <summary>A table's first column, or its second where the first numbers the rows.</summary>
    public static FrequencyAxis Leading(IReadOnlyList<Channel> columns, double hertzPerUnit)
    {
        var first = columns[0].Samples;
        var index = columns.Count > 3 && first.Zip(first.Skip(1)).All(pair => pair.Second - pair.First == 1)
            && RunsOneWay(columns[1].Samples, share: 1) ? 1 : 0;
        return new(index, columns[index], hertzPerUnit);
    }

    public static bool RunsOneWay(double[] values, double share = LeastOrderedShare)
    {
        int rises = 0, falls = 0;
        for (var line = 1; line < values.Length; line++)
        {
            rises += values[line] > values[line - 1] ? 1 : 0;
            falls += values[line] < values[line - 1] ? 1 : 0;
        }

        return Math.Max(rises, falls) >= share * (values.Length - 1);
    }

    /// <summary>A warning, if only a name such as "w" says that the lines are in rad/s.</summary>
    public IEnumerable<string> Doubts() => HertzPerUnit == 1 / Math.Tau && ColumnWords.InDegrees(Column) is null
        ? [$"'{Column.Name}' has no unit, and is taken to be in rad/s. If it is in Hz, call it 'f'."]
        : [];
}
