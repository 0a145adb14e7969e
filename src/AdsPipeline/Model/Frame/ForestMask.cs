using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Cover;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Frame;

/// <summary>The forest raster, as an input of later units. Thread-safe.</summary>
internal sealed class ForestMask(UnitResult result) : IUnitInput
{
    public const string RasterName = "rasters/forest.tif", StripAreasValue = "strip_areas";
    public const int BlockSize = 1024;

    public string Label => "forest cover";

    public string Hash => result.Hash;

    public bool IsStale => result.IsStale;

    /// <summary>Each strip's forest in square metres.</summary>
    public double[] StripAreas => result.Get<double[]>(StripAreasValue);

    /// <summary>The exact forest share, 0 to 1, of each cell of any grid. It reads the whole mask.</summary>
    public float[] Share(Grid grid, ParallelOptions parallel)
    {
        var shares = new float[grid.All.Count];
        RasterReader Open() => RasterReader.Open(result.PublishedFile(RasterName)!);
        Grid fine;
        using (var first = Open())
        {
            fine = first.Grid!;
        }

        // Each part of the grid has one writer, so the sums do not depend on the threads.
        var parts = grid.All.Blocks(Math.Clamp((int)(4 * BlockSize * fine.CellSize / grid.CellSize), 1, BlockSize));
        Parallel.ForEach(parts, parallel, () => (Raster: Open(), Measure: new MaskMeasure(), Mask: new byte[BlockSize * BlockSize]),
            (part, _, tools) =>
            {
                var (target, local) = (grid.Part(part), new float[part.Count]);
                foreach (var block in fine.WindowOf(target.Extent).Blocks(BlockSize))
                {
                    tools.Raster.Read<byte>(block, tools.Mask);
                    tools.Measure.Load(fine.Part(block), tools.Mask);
                    tools.Measure.AddShares(target, local);
                }

                for (var row = 0; row < part.Rows; row++)
                {
                    Array.Copy(local, row * part.Columns, shares, grid.All.IndexOf(part.Column, part.Row + row), part.Columns);
                }

                return tools;
            },
            tools => tools.Raster.Dispose());
        return shares;
    }
}
