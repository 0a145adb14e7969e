using System.Xml.Linq;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Bench.Crowns;

/// <summary>A labelled image at 10 cm, with its blobs marked as trees or not.</summary>
internal sealed class StudyTile : IDisposable
{
    private const double PixelM = 0.1;

    // A blob's misfit is its distance from a box's centre, in half widths, plus the log of their ratio in size.
    private const double WorstMisfit = 1.6, NearMiss = 0.9;

    private readonly AerialImage image;
    private readonly LabelMatch match;
    private readonly Envelope[] boxes;

    public StudyTile(string path)
    {
        Name = Path.GetFileNameWithoutExtension(path);
        image = AerialImage.Open(path);
        boxes =
        [
            .. XDocument.Load(Path.ChangeExtension(path, ".xml")).Descendants("bndbox").Select(box => new Envelope(
                (double)box.Element("xmin")!, (double)box.Element("xmax")!,
                (double)box.Element("ymin")!, (double)box.Element("ymax")!)),
        ];
        match = new LabelMatch(Array.ConvertAll(boxes, Wkb.Factory.ToGeometry));
        Examples = MarkBlobs();
    }

    public string Name { get; }

    public List<(BlobCues Cues, bool IsTree)> Examples { get; }

    /// <param name="coarsening">How many pixels a side are averaged first. Boxes are in the original's pixels.</param>
    public List<Crown> Crowns(CrownThresholds thresholds, int coarsening = 1)
    {
        var detector = new CrownDetector(new AveragedImage(image, coarsening), PixelM * coarsening, thresholds);
        CellWindow Enlarged(CellWindow box) =>
            new(box.Column * coarsening, box.Row * coarsening, box.Columns * coarsening, box.Rows * coarsening);
        return [.. detector.Strips().SelectMany(strip => strip.Crowns).Select(crown => crown with { Box = Enlarged(crown.Box) })];
    }

    public LabelScore Score(IEnumerable<Crown> crowns) => match.Score([.. crowns]);

    public void Dispose() => image.Dispose();

    /// <summary>Each box's best blob is a tree. Other blobs that fit a box well teach nothing, and are left out.</summary>
    private List<(BlobCues, bool)> MarkBlobs()
    {
        var thresholds = new CrownThresholds();
        var cells = new CellImage(image, PixelM);
        var lighting = Lighting.Measure(cells, thresholds);
        var block = new CellBlock(cells.All.Count);
        cells.Read(cells.All, block);
        var canopy = new Canopy(lighting, thresholds, cells, cells.All.Count);
        canopy.Load(block, cells.All);
        var blobs = new BlobSearch(canopy, lighting, thresholds, cells.CellM).Find();

        double Misfit(Blob blob, Envelope box)
        {
            var scale = cells.CellM / PixelM;
            var centre = new Coordinate((blob.Column + 0.5) * scale, (blob.Row + 0.5) * scale);
            var offCentre = 2 * double.Hypot((centre.X - box.Centre.X) / box.Width, (centre.Y - box.Centre.Y) / box.Height);
            var sunlitRadius = 0.85 * Math.Sqrt(box.Area) / 2;
            return box.Contains(centre) ? offCentre + Math.Abs(Math.Log(blob.Radius * scale / sunlitRadius)) : double.MaxValue;
        }

        var trees = boxes.SelectMany(box => blobs.Where(blob => Misfit(blob, box) < WorstMisfit)
            .OrderBy(blob => Misfit(blob, box)).Take(1)).ToHashSet();
        return
        [
            .. blobs.Where(blob => trees.Contains(blob) || boxes.All(box => Misfit(blob, box) >= NearMiss))
                .Select(blob => (blob.Cues, trees.Contains(blob))),
        ];
    }
}
