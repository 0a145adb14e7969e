using System.Runtime.InteropServices;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Surfaces;

/// <param name="Cell">Counted row by row on the test's grid.</param>
internal readonly record struct HotCell(int Cell, int HotspotId);

/// <summary>The cells of one year and agent that were tested and that were hot, kept for comparisons over time and space.</summary>
/// <param name="IsOnPine">Whether the pine beetle model conditioned the test.</param>
/// <param name="MaskName">The file of tested cells, which agents with the same conditioning share.</param>
/// <param name="SignificantIds">The spots whose own p-value is at most 0.05.</param>
internal sealed record HotCells(Grid Grid, bool IsOnPine, string MaskName, string CellsName, int[] SignificantIds)
{
    private const string Folder = "cells/";

    public static HotCells Of(UnitResult year, string agent) => year.Get<HotCells>(ValueName(agent));

    /// <param name="hot">In the order of their cells.</param>
    /// <param name="isOwnMask">False where all agents without a risk surface share the tested cells.</param>
    public static void Save(
        UnitContext unit, string agent, Grid grid, bool isOnPine, HotCell[] hot, int[] significantIds, bool isOwnMask, Func<CellMask> tested)
    {
        var name = Folder + Names.ForFile(agent);
        var mask = isOwnMask ? $"{name}.tested" : $"{Folder}tested";
        File.WriteAllBytes(unit.File($"{name}.hot"), MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(RunsOf(hot))));
        lock (unit)
        {
            if (!File.Exists(unit.File(mask)))
            {
                tested().Save(unit.File(mask));
            }
        }

        unit.Set(ValueName(agent), new HotCells(grid, isOnPine, mask, $"{name}.hot", significantIds));
    }

    public HotCell[] Hot(UnitResult year)
    {
        var hot = new List<HotCell>();
        foreach (var (first, id, count) in MemoryMarshal.Cast<byte, HotRun>(File.ReadAllBytes(year.File(CellsName)!)))
        {
            for (var cell = first; cell < first + count; cell++)
            {
                hot.Add(new(cell, id));
            }
        }

        return [.. hot];
    }

    /// <summary>The cells of the significant spots.</summary>
    public HotCell[] Significant(UnitResult year)
    {
        var ids = SignificantIds.ToHashSet();
        return Array.FindAll(Hot(year), cell => ids.Contains(cell.HotspotId));
    }

    public CellMask Tested(UnitResult year) => CellMask.Load(year.File(MaskName)!);

    private static string ValueName(string agent) => $"cells of {agent}";

    private static List<HotRun> RunsOf(HotCell[] hot)
    {
        var runs = new List<HotRun>();
        for (int start = 0, end = 1; start < hot.Length; start = end++)
        {
            while (end < hot.Length && hot[end] == hot[end - 1] with { Cell = hot[end - 1].Cell + 1 })
            {
                end++;
            }

            runs.Add(new(hot[start].Cell, hot[start].HotspotId, end - start));
        }

        return runs;
    }

    private readonly record struct HotRun(int FirstCell, int HotspotId, int Count);
}
