using System.Runtime.CompilerServices;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Stages.Patterns.CellTrends;

/// <summary>A cell's history in brief. Surveys are given by their places in the stack.</summary>
/// <param name="Class">Null if it was flown too seldom.</param>
internal readonly record struct ClassedCell(
    int Column, int Row, TrendClass? Class, double GiZ, double? TrendZ, int Surveys, int HotSurveys, int Last, int? LastHot);

/// <summary>Classes the cells of one tile after another. It belongs to one thread.</summary>
internal sealed class TileTrends(ShareStack stack, SpaceTimeGiStar giStar, CellTrendSettings settings)
{
    /// <summary>Small enough that a tile's surveys stay in the processor's cache.</summary>
    public const int Side = 64;

    private readonly int reach = settings.ReachCells;
    private readonly CellHistory history = new(giStar, stack.Surveys);
    private readonly Neighbourhood[] neighbourhoods = new Neighbourhood[stack.Surveys];
    private readonly float[][] shares = [.. Enumerable.Range(0, stack.Surveys).Select(_ => new float[CellsWithMargin(settings)])];
    private readonly bool[] wasDamaged = new bool[CellsWithMargin(settings)];

    /// <summary>The tile's cells that were ever damaged or hot, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClassedCell[] Of(CellWindow tile)
    {
        var window = new CellWindow(tile.Column - reach, tile.Row - reach, tile.Columns + (2 * reach), tile.Rows + (2 * reach));
        if (!stack.HasDamage(window))
        {
            return [];
        }

        Array.Clear(wasDamaged);
        for (var survey = 0; survey < shares.Length; survey++)
        {
            stack.Spread(survey, window, shares[survey], wasDamaged);
        }

        List<ClassedCell> cells = [];
        for (var row = tile.Row; row < tile.EndRow; row++)
        {
            for (var column = tile.Column; column < tile.EndColumn; column++)
            {
                var cell = window.IndexOf(column, row);
                if (!IsNearDamage(cell, window.Columns))
                {
                    continue;
                }

                ReadHistory(cell, window.Columns);
                if (history.Surveys > 0 && (wasDamaged[cell] || history.HotSurveys > 0))
                {
                    cells.Add(Classed(column, row));
                }
            }
        }

        return [.. cells];
    }

    private static int CellsWithMargin(CellTrendSettings settings)
    {
        var side = Side + (2 * settings.ReachCells);
        return side * side;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNearDamage(int cell, int columns)
    {
        for (var down = -reach; down <= reach; down++)
        {
            if (wasDamaged.AsSpan(cell + (down * columns) - reach, (2 * reach) + 1).Contains(true))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadHistory(int cell, int columns)
    {
        for (var survey = 0; survey < shares.Length; survey++)
        {
            neighbourhoods[survey] = Neighbourhood.Around(cell, shares[survey], columns, reach);
        }

        history.Read(neighbourhoods);
    }

    private ClassedCell Classed(int column, int row)
    {
        var cell = new ClassedCell(
            column, row, Class: null, history.Scores[^1], TrendZ: null, history.Surveys, history.HotSurveys, history.Last, history.LastHot);
        if (history.Surveys < settings.MinSurveys)
        {
            return cell;
        }

        var (trendClass, trendZ) = history.Classify();
        return cell with { Class = trendClass, TrendZ = trendZ };
    }
}
