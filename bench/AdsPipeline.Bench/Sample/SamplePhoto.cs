using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Bench.Sample;

/// <summary>The sample's invented photograph: an open stand on reddish soil with patches of attack, lit from the south-east.</summary>
internal static class SamplePhoto
{
    private const double SpacingM = 9;

    private static readonly Grid Grid = new(420_000, 4_400_040, 0.5, 480, 480);
    private static readonly Rgb Soil = new(170, 130, 100), Shadow = new(45, 48, 60);
    private static readonly Rgb Live = new(125, 160, 90), Killed = new(215, 120, 90), Bare = new(190, 190, 190);

    public static void Write(string folder)
    {
        var pixels = new Rgb[Grid.CellCount];
        Array.Fill(pixels, Soil);
        var trees = Trees().ToList();
        trees.ForEach(tree => Paint(pixels, tree.X - (0.7 * tree.Radius), tree.Y - (0.7 * tree.Radius), tree.Radius, _ => Shadow));
        // A few tones keep the file small.
        trees.ForEach(tree => Paint(
            pixels, tree.X, tree.Y, tree.Radius, sunward => tree.Colour * (0.85f + (0.14f * MathF.Round(2 * sunward)))));

        RasterBand[] bands = [new("synthetic red"), new("synthetic green"), new("synthetic blue")];
        using var writer = new GeoTiffWriter<byte>(Path.Combine(folder, "photo_2025.tif"), Grid, Crs.Parse("EPSG:26913"), bands);
        writer.Write(Grid.All, [.. pixels.Select(colour => (byte)colour.Red)], 1);
        writer.Write(Grid.All, [.. pixels.Select(colour => (byte)colour.Green)], 2);
        writer.Write(Grid.All, [.. pixels.Select(colour => (byte)colour.Blue)], 3);
        writer.Complete();
    }

    /// <summary>In metres east and south of the image's corner.</summary>
    private static IEnumerable<(double X, double Y, double Radius, Rgb Colour)> Trees()
    {
        var side = (int)(Grid.Columns * Grid.CellSize / SpacingM);
        foreach (var (column, row, _, _) in new CellWindow(0, 0, side, side).Blocks(1))
        {
            double Draw(int seed) => Noise.Hash(seed, column, row);
            double x = (column + 0.5 + (0.45 * Draw(1))) * SpacingM, y = (row + 0.5 + (0.45 * Draw(2))) * SpacingM;
            var attack = Noise.Field(21, x, y, 60, 1) + (0.15 * Draw(3));
            if (Draw(4) > 0.15)
            {
                yield return (x, y, 1.7 + Draw(5), attack > 0.92 ? Bare : attack > 0.78 ? Killed : Live);
            }
        }
    }

    /// <param name="colour">Of a place in the disc, from -1 on its far side to 1 towards the sun.</param>
    private static void Paint(Rgb[] pixels, double x, double y, double radius, Func<float, Rgb> colour)
    {
        var size = (int)(2 * radius / Grid.CellSize) + 2;
        var box = new CellWindow((int)((x - radius) / Grid.CellSize), (int)((y - radius) / Grid.CellSize), size, size);
        foreach (var (column, row, _, _) in Grid.All.Intersect(box).Blocks(1))
        {
            double east = (((column + 0.5) * Grid.CellSize) - x) / radius, south = (((row + 0.5) * Grid.CellSize) - y) / radius;
            if (double.Hypot(east, south) < 1)
            {
                pixels[Grid.All.IndexOf(column, row)] = colour((float)((east + south) / Math.Sqrt(2)));
            }
        }
    }
}
