namespace AdsPipeline.Geo.Crowns;

/// <summary>A cell's place relative to its crown's top, so that measures do not depend on where a tile starts.</summary>
internal readonly record struct Offset(int X, int Y);

/// <summary>
/// Finds tree tops and grows a crown from each: the cells whose steepest way up leads to it. A cell has one way up, so crowns never
/// share one, and unlike a flooding watershed each crown depends only on cells within <see cref="Reach"/> of its top.
/// </summary>
internal sealed class CrownGrowth(Canopy canopy, CrownThresholds thresholds, double cellM, int capacity)
{
    /// <summary>A top can lie on its crown's rim, so this is a width rather than a radius.</summary>
    public const double WidestCrownM = 10;

    private const float LowestTop = 0.2f;

    // Two peaks are branches of one tree unless the surface between them dips below a share of the lower.
    // Further apart, only even, unbroken cover joins them.
    private const double NearBranchM = 2.8, BranchDistanceM = 4;
    private const float NearDip = 0.9f, FarDip = 0.98f;

    private readonly int[] uphill = new int[capacity];
    private readonly Dictionary<int, List<int>> branches = [];

    public static int Reach(CrownThresholds thresholds, double cellM) =>
        (int)Math.Ceiling((WidestCrownM + Math.Max(BranchDistanceM, thresholds.MinSpacingM)) / cellM) + 2;

    /// <summary>The tops of the tile that the canopy holds, row by row.</summary>
    public List<int> FindTops()
    {
        var peaks = FindPeaks();
        var tops = new List<int>();
        branches.Clear();
        for (var i = 0; i < peaks.Count; i++)
        {
            if (TrunkOf(peaks, i) is not { } trunk)
            {
                tops.Add(peaks[i].Cell);
            }
            else if (!branches.TryAdd(trunk, [peaks[i].Cell]))
            {
                branches[trunk].Add(peaks[i].Cell);
            }
        }

        return tops;
    }

    public void Grow(int top, List<Offset> crown)
    {
        var (height, columns) = (canopy.Height, canopy.Columns);
        var (topRow, topColumn) = Math.DivRem(top, columns);
        double edge = thresholds.Edge * height[top], widest = Math.Pow(WidestCrownM / cellM, 2);
        void Join(int cell, int x, int y)
        {
            if (height[cell] > edge && (x * x) + (y * y) <= widest)
            {
                crown.Add(new Offset(x, y));
            }
        }

        crown.Clear();
        crown.Add(default);
        for (var i = 0; i < crown.Count; i++)
        {
            int column = topColumn + crown[i].X, row = topRow + crown[i].Y, cell = (row * columns) + column;
            int left = Math.Max(column - 1, 0), right = Math.Min(column + 1, columns - 1), bottom = Math.Min(row + 1, canopy.Rows - 1);
            for (var y = Math.Max(row - 1, 0); y <= bottom; y++)
            {
                for (var x = left; x <= right; x++)
                {
                    if (uphill[(y * columns) + x] == cell)
                    {
                        Join((y * columns) + x, x - topColumn, y - topRow);
                    }
                }
            }

            if (uphill[cell] < 0 && branches.TryGetValue(cell, out var merged))
            {
                foreach (var peak in merged)
                {
                    Join(peak, (peak % columns) - topColumn, (peak / columns) - topRow);
                }
            }
        }
    }

    /// <summary>Points each cell at its highest neighbour. Of equal cells the first is the higher, so that a plateau drains too.</summary>
    private List<Peak> FindPeaks()
    {
        var (height, columns, rows) = (canopy.Height, canopy.Columns, canopy.Rows);
        var lowestEdge = (float)thresholds.Edge * LowestTop;
        var peaks = new List<Peak>();
        uphill.AsSpan(0, columns * rows).Fill(-1);
        for (int row = 0, cell = 0; row < rows; row++)
        {
            int above = row > 0 ? -columns : 0, below = row < rows - 1 ? columns : 0;
            for (var column = 0; column < columns; column++, cell++)
            {
                if (height[cell] <= lowestEdge)
                {
                    continue;
                }

                int left = column > 0 ? cell - 1 : cell, right = column < columns - 1 ? cell + 1 : cell;
                var highest = Math.Max(Rank(height, left + above, cell + above, right + above), Rank(height, left, cell, right));
                var best = ~(int)Math.Max(highest, Rank(height, left + below, cell + below, right + below));
                if (best != cell)
                {
                    uphill[cell] = best;
                }
                else if (height[cell] > LowestTop)
                {
                    peaks.Add(new Peak(cell, column, row));
                }
            }
        }

        return peaks;
    }

    private static long Rank(float[] height, int first, int second, int third) =>
        Math.Max(Rank(height, first), Math.Max(Rank(height, second), Rank(height, third)));

    /// <summary>Orders cells by height, then by position, in one comparison: the bits of positive floats sort as integers.</summary>
    private static long Rank(float[] height, int cell) => ((long)BitConverter.SingleToInt32Bits(height[cell]) << 32) | (uint)~cell;

    /// <summary>The nearest higher peak of the same tree, if there is one.</summary>
    private int? TrunkOf(List<Peak> peaks, int index)
    {
        var peak = peaks[index];
        var reach = Math.Max(BranchDistanceM, thresholds.MinSpacingM) / cellM;
        var first = index;
        while (first > 0 && peak.Row - peaks[first - 1].Row < reach)
        {
            first--;
        }

        int? trunk = null;
        var nearest = reach * reach;
        for (var i = first; i < peaks.Count && peaks[i].Row - peak.Row < reach; i++)
        {
            var other = peaks[i];
            double across = other.Column - peak.Column, down = other.Row - peak.Row, square = (across * across) + (down * down);
            if (square < nearest && Rank(canopy.Height, other.Cell) > Rank(canopy.Height, peak.Cell)
                && (Math.Sqrt(square) * cellM < thresholds.MinSpacingM || !DipsBetween(peak, other)))
            {
                (trunk, nearest) = (other.Cell, square);
            }
        }

        return trunk;
    }

    private bool DipsBetween(Peak lower, Peak higher)
    {
        int across = higher.Column - lower.Column, down = higher.Row - lower.Row, steps = Math.Max(Math.Abs(across), Math.Abs(down));
        var isNear = double.Hypot(across, down) * cellM < NearBranchM;
        // A wide crown's height sags in the middle, which is far from its shadow, so there its cover is asked instead.
        float Level(int cell) => isNear ? canopy.Height[cell] : canopy.Cover(cell);
        var floor = isNear ? NearDip * Level(lower.Cell) : FarDip * Math.Max(Level(lower.Cell), Level(higher.Cell));
        for (var step = 1; step < steps; step++)
        {
            int x = (int)Math.Round((double)across * step / steps), y = (int)Math.Round((double)down * step / steps);
            if (Level(lower.Cell + x + (y * canopy.Columns)) < floor)
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct Peak(int Cell, int Column, int Row);
}
