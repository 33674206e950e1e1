namespace Rig.Monitoring;

/// <summary>
/// Gives each row a column of its own at the least total cost, by the Hungarian method (Kuhn, 1955). Each new row is
/// placed along the shortest augmenting path, in costs that a price on every row and column keeps non-negative.
/// </summary>
internal static class Assignment
{
    private const int None = -1;

    /// <summary>Each row's column. There must be at least as many columns as rows.</summary>
    public static int[] Cheapest(int rows, int columns, Func<int, int, double> cost)
    {
        // One more column holds the new row until it has its place.
        var (rowPrices, columnPrices) = (new double[rows], new double[columns + 1]);
        var owners = Enumerable.Repeat(None, columns + 1).ToArray();
        for (var row = 0; row < rows; row++)
        {
            var slack = Enumerable.Repeat(double.PositiveInfinity, columns + 1).ToArray();
            var (cameFrom, isReached, at) = (new int[columns], new bool[columns + 1], columns);
            for (owners[at] = row; owners[at] != None;)
            {
                isReached[at] = true;
                var next = None;
                foreach (var column in Enumerable.Range(0, columns).Where(column => !isReached[column]))
                {
                    var reduced = cost(owners[at], column) - rowPrices[owners[at]] - columnPrices[column];
                    if (reduced < slack[column])
                    {
                        (slack[column], cameFrom[column]) = (reduced, at);
                    }

                    next = next == None || slack[column] < slack[next] ? column : next;
                }

                var step = slack[next];
                for (var column = 0; column <= columns; column++)
                {
                    slack[column] -= step;
                    if (isReached[column])
                    {
                        rowPrices[owners[column]] += step;
                        columnPrices[column] -= step;
                    }
                }

                at = next;
            }

            for (; at != columns; at = cameFrom[at])
            {
                owners[at] = owners[cameFrom[at]];
            }
        }

        return [.. Enumerable.Range(0, rows).Select(row => Array.IndexOf(owners, row))];
    }
}
