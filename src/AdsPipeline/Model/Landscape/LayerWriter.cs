using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Landscape;

/// <summary>Writes a layer of the analysis grid block by block, so that memory does not grow with the grid. NaN is no data.</summary>
internal sealed class LayerWriter(string path, Grid grid, Crs crs, RasterBand band) : IDisposable
{
    private const int BlockSize = 1024;

    private readonly GeoTiffWriter<float> writer = new(path, grid, crs, [band], double.NaN);

    public static IEnumerable<CellWindow> Blocks(Grid grid, CancellationToken cancellation)
    {
        foreach (var block in grid.All.Blocks(BlockSize))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return block;
        }
    }

    /// <summary>A block with a margin on every side, which may reach off the grid.</summary>
    public static CellWindow Widened(CellWindow block, int margin) =>
        new(block.Column - margin, block.Row - margin, block.Columns + (2 * margin), block.Rows + (2 * margin));

    /// <summary>A block's own values, out of those of the <see cref="Widened"/> block.</summary>
    public static float[] Trimmed(float[] widened, CellWindow block, int margin)
    {
        var (values, outer) = (new float[block.Count], Widened(block, margin));
        for (var row = 0; row < block.Rows; row++)
        {
            widened.AsSpan(outer.IndexOf(block.Column, block.Row + row), block.Columns).CopyTo(values.AsSpan(row * block.Columns));
        }

        return values;
    }

    public void Write(CellWindow block, float[] values) => writer.Write(block, values);

    public void Complete() => writer.Complete();

    public void Dispose() => writer.Dispose();
}
