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
        File.WriteAllBytes(unit.File($"{name}.hot"), MemoryMarshal.AsBytes(hot.AsSpan()));
        if (!File.Exists(unit.File(mask)))
        {
            tested().Save(unit.File(mask));
        }

        unit.Set(ValueName(agent), new HotCells(grid, isOnPine, mask, $"{name}.hot", significantIds));
    }

    public HotCell[] Hot(UnitResult year) => MemoryMarshal.Cast<byte, HotCell>(File.ReadAllBytes(year.File(CellsName)!)).ToArray();

    /// <summary>The cells of the significant spots.</summary>
    public HotCell[] Significant(UnitResult year)
    {
        var ids = SignificantIds.ToHashSet();
        return Array.FindAll(Hot(year), cell => ids.Contains(cell.HotspotId));
    }

    public CellMask Tested(UnitResult year) => CellMask.Load(year.File(MaskName)!);

    private static string ValueName(string agent) => $"cells of {agent}";
}
