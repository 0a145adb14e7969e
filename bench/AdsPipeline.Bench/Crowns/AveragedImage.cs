using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Bench.Crowns;

/// <summary>An image with coarser pixels. It is sharper than a camera's of that pixel size would be.</summary>
internal sealed class AveragedImage(IRgbImage fine, int factor) : IRgbImage
{
    public int Columns => fine.Columns / factor;

    public int Rows => fine.Rows / factor;

    public void Read(CellWindow window, Span<ushort> red, Span<ushort> green, Span<ushort> blue)
    {
        if (factor == 1)
        {
            fine.Read(window, red, green, blue);
            return;
        }

        var part = new CellWindow(window.Column * factor, window.Row * factor, window.Columns * factor, window.Rows * factor);
        ushort[][] bands = [new ushort[part.Count], new ushort[part.Count], new ushort[part.Count]];
        fine.Read(part, bands[0], bands[1], bands[2]);
        Average(bands[0], window, red);
        Average(bands[1], window, green);
        Average(bands[2], window, blue);
    }

    private void Average(ushort[] band, CellWindow window, Span<ushort> means)
    {
        var sums = new double[window.Count];
        for (var pixel = 0; pixel < band.Length; pixel++)
        {
            var (row, column) = Math.DivRem(pixel, window.Columns * factor);
            sums[(row / factor * window.Columns) + (column / factor)] += band[pixel];
        }

        for (var cell = 0; cell < sums.Length; cell++)
        {
            means[cell] = (ushort)Math.Round(sums[cell] / (factor * factor));
        }
    }
}
