using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>Parts of an image that stand for the whole, read from the top down. A small image is its own sample.</summary>
internal static class SamplePatches
{
    private const int Side = 256, PatchesASide = 6;

    public static List<CellBlock> Of(CellImage image)
    {
        // A mosaic of one flight line is mostly empty, so the lattice is made finer until it meets enough data.
        for (var across = PatchesASide; ; across *= 4)
        {
            var patches = Read(image, across).Where(patch => patch.CountWithData(patch.Window) > 0)
                .Take(PatchesASide * PatchesASide).ToList();
            var isWhole = across * Side >= Math.Max(image.All.Columns, image.All.Rows);
            if (isWhole || patches.Sum(patch => patch.CountWithData(patch.Window)) >= Side * Side)
            {
                return patches;
            }
        }
    }

    private static IEnumerable<CellBlock> Read(CellImage image, int across)
    {
        foreach (var (row, rows) in Spread(image.All.Rows, across))
        {
            foreach (var (column, columns) in Spread(image.All.Columns, across))
            {
                var patch = new CellBlock(columns * rows);
                image.Read(new CellWindow(column, row, columns, rows), patch);
                yield return patch;
            }
        }
    }

    private static IEnumerable<(int Start, int Length)> Spread(int length, int count) =>
        length <= Side * PatchesASide ? [(0, length)]
        : length <= Side * count ? new CellWindow(0, 0, length, 1).Blocks(Side).Select(block => (block.Column, block.Columns))
        : Enumerable.Range(0, count).Select(patch => ((int)((patch + 0.5) * length / count) - (Side / 2), Side));
}
