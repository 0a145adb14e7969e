using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Model.Surfaces;

/// <summary>A patch, and how many features drew it. A feature in several parts counts in one patch.</summary>
internal readonly record struct DrawnPatch(DamagePatch Patch, int Features);

/// <summary>An agent's patches in a year, as `density` stores them so that hot spots need no geometry.</summary>
internal static class YearPatches
{
    public const string Folder = "patches/";

    public static string FileOf(string agent) => $"{Folder}{Names.ForFile(agent)}.bin";

    public static void Save(string path, IReadOnlyList<DrawnPatch> patches)
    {
        using var file = File.Create(path);
        file.WriteArray(patches.Select(Header.Of).ToArray());
        var cells = new CellShare[patches.Sum(drawn => drawn.Patch.Footprint.Cells.Length)];
        var next = 0;
        foreach (var (patch, _) in patches)
        {
            patch.Footprint.Cells.CopyTo(cells, next);
            next += patch.Footprint.Cells.Length;
        }

        file.WriteArray(cells);
    }

    /// <param name="origin">Where the grid that they were saved on lies in the grid that they are wanted on.</param>
    public static List<DrawnPatch> Load(string path, CellWindow origin)
    {
        using var file = File.OpenRead(path);
        var headers = file.ReadArray<Header>();
        var cells = file.ReadArray<CellShare>().AsSpan();
        foreach (ref var cell in cells)
        {
            cell = new(cell.Column + origin.Column, cell.Row + origin.Row, cell.Share);
        }

        var patches = new List<DrawnPatch>(headers.Length);
        foreach (var header in headers)
        {
            var footprint = header.Cells > 0
                ? Footprint.Area(cells[..header.Cells])
                : Footprint.Point(header.X + origin.Column, header.Y + origin.Row);
            patches.Add(new(new(footprint, header.Weight, header.AreaHa), header.Features));
            cells = cells[header.Cells..];
        }

        return patches;
    }

    private readonly record struct Header(double X, double Y, double Weight, double AreaHa, int Cells, int Features)
    {
        public static Header Of(DrawnPatch drawn)
        {
            var (footprint, weight, areaHa) = drawn.Patch;
            return new(footprint.X, footprint.Y, weight, areaHa, footprint.Cells.Length, drawn.Features);
        }
    }
}
