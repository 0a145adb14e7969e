using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Bench.Workloads;

/// <summary>A synthetic state or nation, about a third forest. Its files are in Albers, as the real ones are.</summary>
/// <param name="Frame">The transects' box, in <paramref name="CrsCode"/>.</param>
internal sealed record Territory(string CrsCode, Envelope Frame)
{
    public const double StripWidth = 3200;

    private const int Cell = 30, LatticeStep = 16;

    public static Crs Albers { get; } = Crs.Parse("EPSG:5070");

    public static IReadOnlyDictionary<string, Territory> ByName { get; } = new Dictionary<string, Territory>
    {
        ["state"] = new("EPSG:26913", new Envelope(139_000, 764_000, 4_072_000, 4_568_000)),
        // Ten times the state's area would be distorted by UTM.
        ["region"] = new("EPSG:5070", new Envelope(-1_900_000, 77_000, 1_200_000, 2_768_000)),
        ["nation"] = new("EPSG:5070", new Envelope(-2_360_000, 2_260_000, 270_000, 3_172_400)),
    };

    public int Strips => (int)Math.Round(Frame.Height / StripWidth);

    public Crs Crs => field ??= Crs.Parse(CrsCode);

    public Reprojection ToAlbers => Reprojection.Between(Crs, Albers);

    /// <summary>Above 0 in forest: ranges some 100 km across, cut by valleys.</summary>
    public static double Wooded(double x, double y) => Noise.Field(5, x, y, 110_000, 7) - 0.545;

    /// <summary>Classes change every few pixels, so that the file is as hard to decode as a real one.</summary>
    public void WriteLandCover(string path)
    {
        var grid = Grid.Covering(ToAlbers.Apply(Frame), Cell);
        using var writer = new GeoTiffWriter<byte>(path, grid, Albers, [new("synthetic land cover")], noData: 250, tileSize: 512);
        foreach (var tiles in grid.All.Blocks(writer.TileSize).Chunk(64))
        {
            foreach (var (tile, classes) in tiles.Zip(tiles.AsParallel().AsOrdered().Select(tile => Classes(grid, tile))))
            {
                writer.Write(tile, classes);
            }
        }

        writer.Complete();
    }

    private static byte[] Classes(Grid grid, CellWindow tile)
    {
        ReadOnlySpan<byte> forest = [42, 42, 42, 42, 42, 41, 41, 43], open = [52, 52, 52, 71, 71, 71, 71, 82];
        var classes = new byte[tile.Count];
        foreach (var part in tile.Blocks(LatticeStep))
        {
            var wooded = Wooded(grid.CentreX(part.Column), grid.CentreY(part.Row));
            for (var row = part.Row; row < part.EndRow; row++)
            {
                for (var column = part.Column; column < part.EndColumn; column++)
                {
                    var speckle = Noise.Hash(6, (column + (row & 3)) / 5, row / 4);
                    classes[tile.IndexOf(column, row)] = (wooded + (0.06 * (speckle - 0.5)) > 0 ? forest : open)[(int)(speckle * 512) & 7];
                }
            }
        }

        return classes;
    }
}
