using AdsPipeline.Geo.Crowns;
using MathNet.Numerics.Distributions;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>Scores an image's crowns against the trees that a user labelled in it, or in one part of it.</summary>
internal sealed class LabelCheck
{
    /// <summary>Labels that span less of an image than this are taken to cover only their own rectangle.</summary>
    private const double WholeImageShare = 0.5;

    private readonly List<Crown> crowns = [];

    /// <param name="labels">At least one, in pixels.</param>
    public LabelCheck(IRgbImage image, IReadOnlyList<Geometry> labels)
    {
        Labels = labels;
        var frame = new Envelope(0, image.Columns, 0, image.Rows);
        var labelled = new Envelope();
        foreach (var label in labels)
        {
            labelled.ExpandToInclude(label.EnvelopeInternal);
        }

        labelled = labelled.Intersection(frame);
        IsWholeImage = labelled.Area >= WholeImageShare * frame.Area;
        Area = IsWholeImage ? frame : labelled;
    }

    public IReadOnlyList<Geometry> Labels { get; }

    /// <summary>The part of the image that is scored, in pixels.</summary>
    public Envelope Area { get; }

    public bool IsWholeImage { get; }

    /// <summary>The exact 95% interval of a share (Clopper and Pearson), which takes trees as independent.</summary>
    public static (double Low, double High)? Interval(int part, int whole) => whole == 0
        ? null
        : (part == 0 ? 0 : Beta.InvCDF(part, whole - part + 1, 0.025), part == whole ? 1 : Beta.InvCDF(part + 1, whole - part, 0.975));

    /// <summary>Passes the crowns on, and keeps those that are to be scored.</summary>
    public IEnumerable<(int Id, Crown Crown)> Watch(IEnumerable<(int Id, Crown Crown)> found)
    {
        foreach (var entry in found)
        {
            if (Area.Contains(entry.Crown.Centre))
            {
                crowns.Add(entry.Crown);
            }

            yield return entry;
        }
    }

    public LabelScore Score() => new LabelMatch(Labels).Score(crowns);
}
