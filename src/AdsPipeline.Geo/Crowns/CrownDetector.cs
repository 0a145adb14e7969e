using System.Collections.Concurrent;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// Delineates an image of any length in overlapping tiles, reading it from top to bottom. A crown belongs to the tile that holds
/// its top, and the crowns and their order are the same for any tile size and thread count.
/// </summary>
internal sealed class CrownDetector
{
    /// <summary>Each thread holds about 50 MB, and more would wait for the one that reads.</summary>
    private const int MostThreads = 8;

    /// <summary>A row of tiles is held at 6 bytes a cell, so tiles get lower as images widen, down to a limit.</summary>
    private const int MostStripCells = 40_000_000;
    private const int LargestTile = 1024, SmallestTile = 128;

    private readonly CellImage image;
    private readonly CrownThresholds thresholds;
    private readonly int overlap;

    public CrownDetector(IRgbImage pixels, double pixelM, CrownThresholds thresholds)
    {
        (image, this.thresholds) = (new CellImage(pixels, pixelM), thresholds);
        overlap = TileDelineator.Overlap(thresholds, image.CellM);
        TileRows = Math.Clamp((MostStripCells / image.All.Columns) - (2 * overlap), SmallestTile, LargestTile);
        Lighting = Lighting.Measure(image, thresholds);
    }

    public Lighting Lighting { get; }

    /// <summary>The height of a tile, without its overlap.</summary>
    public int TileRows { get; init; }

    public int TileColumns { get; init; } = LargestTile;

    public IEnumerable<CrownStrip> Strips(int threads = 1, CancellationToken cancellation = default)
    {
        var all = image.All;
        var rows = Lighting.IsCrop ? all.Rows : TileRows;
        var columns = Lighting.IsCrop ? all.Columns : TileColumns;
        var tallest = Math.Min(all.Rows, rows + (2 * overlap));
        var widest = Math.Min(all.Columns, columns + (2 * overlap));
        var block = new CellBlock(tallest * all.Columns);
        var idle = new ConcurrentBag<TileDelineator>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(threads, MostThreads), CancellationToken = cancellation };
        for (var row = 0; row < all.Rows; row += rows)
        {
            var strip = all.Intersect(all with { Row = row, Rows = rows });
            image.Read(WithOverlap(strip), block);
            var found = new ConcurrentBag<((int Row, int Column) Top, Crown Crown)>();
            var cellsWithData = 0L;
            var cores = Enumerable.Range(0, ((all.Columns - 1) / columns) + 1)
                .Select(tile => strip.Intersect(strip with { Column = tile * columns, Columns = columns }));
            Parallel.ForEach(cores.ToArray(), options, core =>
            {
                var delineator = idle.TryTake(out var used) ? used : new TileDelineator(image, Lighting, thresholds, tallest * widest);
                delineator.Find(block, WithOverlap(core), core).ForEach(found.Add);
                idle.Add(delineator);
                Interlocked.Add(ref cellsWithData, block.CountWithData(core));
            });
            var crowns = found.OrderBy(each => each.Top).Select(each => each.Crown).ToList();
            crowns = Lighting.IsCrop ? WithoutNeighbours(crowns) : crowns;
            yield return CrownStrip.Of(image, block, strip, crowns, cellsWithData);
        }
    }

    /// <summary>Around the tree that a crop shows lie slivers of other trees and of ground, too cut off to be judged.</summary>
    private List<Crown> WithoutNeighbours(List<Crown> crowns)
    {
        var frame = image.PixelsOf(image.All);
        var centre = new Coordinate(frame.Columns / 2.0, frame.Rows / 2.0);
        var subject = crowns.MinBy(crown => crown.Centre.Distance(centre));
        bool IsCutOff(CellWindow box) => box.Column == 0 || box.Row == 0 || box.EndColumn == frame.Columns || box.EndRow == frame.Rows;
        return crowns.FindAll(crown => crown == subject || !IsCutOff(crown.Box));
    }

    private CellWindow WithOverlap(CellWindow core) => image.All.Intersect(
        new CellWindow(core.Column - overlap, core.Row - overlap, core.Columns + (2 * overlap), core.Rows + (2 * overlap)));
}
