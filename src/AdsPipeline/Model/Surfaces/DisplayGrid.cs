using AdsPipeline.Engine.Configuration;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Project;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surfaces;

/// <summary>Chooses the squares that the report draws: whole blocks of analysis cells, as small as its size allows.</summary>
/// <param name="CellM">The side of an analysis cell.</param>
/// <param name="MostSquares">In one layer.</param>
internal sealed record DisplayGrid(double CellM, int MostSquares)
{
    /// <summary>For a year's layers of one kind. It does not depend on the number of years, or a new year would redraw them all.</summary>
    private const int SquaresPerYear = 1_200_000, FewestAgents = 8;

    public static DisplayGrid Of(PipelineConfig config) =>
        new(config.Get<DensitySettings>().CellM, SquaresPerYear / Math.Max(FewestAgents, config.Agents.Count));

    public Grid Over(Envelope extent) => Over(extent, extent);

    /// <summary>With the frame's squares, so that years look alike, unless the extent is far smaller or larger than the frame.</summary>
    public Grid Over(Envelope extent, Envelope frame)
    {
        var (own, usual) = (CellsPerSide(extent), CellsPerSide(frame));
        return Grid.Covering(extent, CellM * (own * 3 <= usual || own > usual * 2 ? own : usual));
    }

    /// <summary>Over all that a year's kernels reach.</summary>
    public Grid Around(YearGrids year, double radiusM, Envelope frame)
    {
        var reached = year.Data.Extent;
        reached.ExpandBy(radiusM);
        return Over(reached, frame);
    }

    private int CellsPerSide(Envelope extent) => Math.Max(1, (int)Math.Ceiling(Math.Sqrt(extent.Area / MostSquares) / CellM));
}
