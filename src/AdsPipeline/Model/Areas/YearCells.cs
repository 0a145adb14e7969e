using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Areas;

/// <summary>One year's shares of the cells of the analysts' grid, as an input of later units.</summary>
internal sealed class YearCells(UnitResult result) : IUnitInput
{
    public const string SurveyedFile = Folder + "surveyed.bin";

    private const string Folder = "cells/";

    public int Year => result.Year!.Value;

    public string Label => $"the {Year} cells";

    public string Hash => field ??= result.Only(Folder).Hash;

    public bool IsStale => result.IsStale;

    public static string DamageFile(string agent) => $"{Folder}damage_{Names.ForFile(agent)}.bin";

    /// <summary>Reads the agent's damaged and affected share of each cell.</summary>
    public CellShares Damage(string agent) => CellShares.Read(result.File(DamageFile(agent))!);

    /// <summary>Reads the flown share of each cell; null where the sources do not say what was flown.</summary>
    public CellShares? Surveyed() => result.File(SurveyedFile) is { } path ? CellShares.Read(path) : null;
}
