using System.Runtime.InteropServices;
using AdsPipeline.Engine;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Stages.HotSpots;

/// <param name="Cell">Counted row by row on the test's grid.</param>
internal readonly record struct HotCell(int Cell, int HotspotId);

/// <summary>The cells of one year and agent that were tested and that were hot, kept for comparisons over time and space.</summary>
/// <param name="IsOnPine">Whether the pine beetle model conditioned the test.</param>
/// <param name="MaskName">The file of tested cells, which agents with the same conditioning share.</param>
internal sealed record HotCells(Grid Grid, bool IsOnPine, string MaskName, string CellsName)
{
    private const string Folder = "cells/";

    public static HotCells Of(UnitResult year, string agent) => year.Get<HotCells>(ValueName(agent));

    /// <param name="hot">In the order of their cells.</param>
    public static void Save(UnitContext unit, string agent, Conditioning conditioning, HotCell[] hot)
    {
        var name = Folder + Names.ForFile(agent);
        var mask = conditioning.IsRisk ? $"{name}.tested" : $"{Folder}tested";
        File.WriteAllBytes(unit.File($"{name}.hot"), MemoryMarshal.AsBytes(hot.AsSpan()));
        if (!File.Exists(unit.File(mask)))
        {
            (conditioning.Risk is { } risk ? CellMask.OfPositive(risk.Values) : new CellMask(conditioning.Grid.All.Count))
                .Save(unit.File(mask));
        }

        unit.Set(ValueName(agent), new HotCells(conditioning.Grid, conditioning.IsOnPine, mask, $"{name}.hot"));
    }

    public HotCell[] Hot(UnitResult year) => MemoryMarshal.Cast<byte, HotCell>(File.ReadAllBytes(year.File(CellsName)!)).ToArray();

    public CellMask Tested(UnitResult year) => CellMask.Load(year.File(MaskName)!);

    private static string ValueName(string agent) => $"cells of {agent}";
}
