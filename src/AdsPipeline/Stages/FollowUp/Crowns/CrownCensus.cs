using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>One pass over one image, for the stage and the command alike. Its totals are whole once the crowns have been read.</summary>
internal sealed class CrownCensus
{
    private const double FinestPixelM = 0.01, CoarsestPixelM = 1, CoarsestTestedM = 0.6;

    private readonly CrownDetector detector;
    private readonly int[] totals = new int[Enum.GetValues<CrownClass>().Length];
    private readonly string name;

    public CrownCensus(AerialImage image, double pixelM, ThresholdSettings thresholds)
    {
        if (pixelM is not (>= FinestPixelM and <= CoarsestPixelM))
        {
            throw new InputException(
                $"{image.Name}: pixels of {pixelM:G4} m are outside the {FinestPixelM} to {CoarsestPixelM} m that show crowns. "
                + "Use imagery of 0.1 to 0.6 m, and check that the size is in metres and the georeferencing right.");
        }

        (name, PixelM, detector) = (image.Name, pixelM, new CrownDetector(image, pixelM, thresholds.ToThresholds()));
    }

    public double PixelM { get; }

    public double ImagedHa { get; private set; }

    public double? SunAzimuth => detector.Lighting.SunAzimuth;

    public CrownCounts? Counts { get; init; }

    /// <summary>Called with the share of the image that is done.</summary>
    public Action<double>? Progress { get; init; }

    public int Total => totals.Sum();

    public int this[CrownClass kind] => totals[(int)kind];

    public IEnumerable<string> Warnings()
    {
        if (ImagedHa == 0)
        {
            yield return $"{name} has no data: every pixel is black, transparent or the no-data value.";
        }
        else if (SunAzimuth is null && !detector.Lighting.IsCrop)
        {
            yield return $"{name} does not show which way shadows fall, so trees are told less well from ground. "
                + "If the sun shone, give its azimuth.";
        }

        if (PixelM > CoarsestTestedM + 0.01)
        {
            yield return $"{name} has pixels of {PixelM:G3} m; above {CoarsestTestedM} m many crowns are missed.";
        }
    }

    /// <summary>From the top of the image down. Read it once.</summary>
    public IEnumerable<(int Id, Crown Crown)> Crowns(int threads, CancellationToken cancellation)
    {
        var id = 0;
        foreach (var strip in detector.Strips(threads, cancellation))
        {
            Counts?.Add(strip);
            ImagedHa += strip.ImagedM2 / Units.SquareMetresPerHectare;
            foreach (var crown in strip.Crowns)
            {
                totals[(int)crown.Class]++;
                yield return (++id, crown);
            }

            Progress?.Invoke(strip.Progress);
        }
    }
}
