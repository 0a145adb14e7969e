using AdsPipeline.Engine;
using AdsPipeline.Geo.Cover;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Stages.Forest;

/// <summary>The forest raster, as an input of later units. Thread-safe.</summary>
internal sealed class ForestMask(UnitResult result) : IUnitInput
{
    public const string RasterName = "rasters/forest.tif", StripAreasValue = "strip_areas";
    public const int BlockSize = 1024;

    private readonly Dictionary<Grid, float[]> shares = [];

    public string Label => "forest cover";

    public string Hash => result.Hash;

    public bool IsStale => result.IsStale;

    /// <summary>Each strip's forest in square metres.</summary>
    public double[] StripAreas => result.Get<double[]>(StripAreasValue);

    /// <summary>
    /// The exact forest share of each cell of a grid, 0 to 1. It reads the whole mask, so the result is kept for the run:
    /// ask for few different grids, and do not change the array.
    /// </summary>
    public float[] Share(Grid grid)
    {
        lock (shares)
        {
            return shares.TryGetValue(grid, out var known) ? known : shares[grid] = Measure(grid);
        }
    }

    private float[] Measure(Grid grid)
    {
        using var raster = RasterReader.Open(result.PublishedFile(RasterName)!);
        var (fine, measure, mask, share) = (raster.Grid!, new MaskMeasure(), new byte[BlockSize * BlockSize], new float[grid.All.Count]);
        foreach (var block in fine.All.Blocks(BlockSize))
        {
            raster.Read<byte>(block, mask);
            measure.Load(fine.Part(block), mask);
            if (measure.Marked > 0)
            {
                measure.AddShares(grid, share);
            }
        }

        return share;
    }
}
