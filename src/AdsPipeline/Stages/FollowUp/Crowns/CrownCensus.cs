using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>One pass over one image, for the stage and the command alike. Its totals are whole once the crowns have been read.</summary>
internal sealed class CrownCensus
{
    private const double FinestPixelM = 0.01, CoarsestPixelM = 1;
    private const double FinestTestedM = 0.1, CoarsestTestedM = 0.3;

    // A pixel of a foot, or of 9.8 cm, is as good as one of the tested size.
    private const double SizeTolerance = 1.05;

    private readonly CrownDetector? detector;
    private readonly GivenCrowns? given;
    private readonly int givenCount;
    private readonly int[] totals = new int[Enum.GetValues<CrownClass>().Length];
    private readonly string name;

    /// <param name="outlines">Crowns that another tool found, in pixels; null to detect them.</param>
    public CrownCensus(AerialImage image, double pixelM, ThresholdSettings thresholds, IReadOnlyList<Geometry>? outlines = null)
    {
        CheckPixelSize(image, pixelM);
        name = image.Name;
        PixelM = pixelM;
        if (outlines is null)
        {
            detector = new CrownDetector(image, pixelM, thresholds.ToThresholds());
        }
        else
        {
            given = new GivenCrowns(image, pixelM, thresholds.ToThresholds(), outlines);
            givenCount = outlines.Count;
        }
    }

    public double PixelM { get; }

    public double ImagedHa { get; private set; }

    public double? SunAzimuth => detector?.Lighting.SunAzimuth;

    /// <summary>From 0 to 1; null for crowns that another tool found.</summary>
    public double? RedSoil => detector?.Lighting.Soil.Amount;

    public CrownCounts? Counts { get; init; }

    /// <summary>Called with the share of the image that is done.</summary>
    public Action<double>? Progress { get; init; }

    public int Total => totals.Sum();

    public int this[CrownClass kind] => totals[(int)kind];

    public static void CheckPixelSize(AerialImage image, double pixelM)
    {
        if (pixelM is not (>= FinestPixelM and <= CoarsestPixelM))
        {
            throw new InputException(
                $"{image.Name}: pixels of {pixelM:G4} m are outside the {FinestPixelM} to {CoarsestPixelM} m that show crowns. "
                + $"Use imagery of {FinestTestedM} to {CoarsestTestedM} m, "
                + "and check that the size is in metres and the georeferencing right.");
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (PixelM > CoarsestTestedM * SizeTolerance || PixelM < FinestTestedM / SizeTolerance)
        {
            var risk = PixelM > CoarsestTestedM && detector is not null
                ? "On 0.6 m imagery, 4% of the dead crowns found were real. "
                : "";
            yield return $"{name} has pixels of {PixelM:G3} m, outside the {FinestTestedM} to {CoarsestTestedM} m "
                + $"at which the method was shown to work. {risk}Check a sample before using the counts.";
        }

        if (ImagedHa == 0)
        {
            yield return $"{name} has no data: every pixel is black, transparent or the no-data value.";
            yield break;
        }

        if (Total < givenCount)
        {
            yield return $"{name}: crowns left out because the image has no data at their middle: {givenCount - Total:N0}.";
        }

        if (detector is { Lighting: { HasSun: false, IsCrop: false } })
        {
            yield return $"{name} does not show which way shadows fall, so trees are told less well from ground. "
                + "If the sun shone, give its azimuth.";
        }

        if (detector?.Lighting.IsCrop == true)
        {
            yield return $"{name} is so small that it is taken as a cut-out of one tree: other crowns that touch its edge are left out.";
        }

        if (RedSoil >= 0.5)
        {
            yield return $"{name} is taken to show reddish soil, so dead crowns of that colour need more evidence and some may be missed. "
                + "If the red is all foliage, set --red-soil or `red_soil` to 0.";
        }
    }

    /// <summary>From the top of the image down. Read it once.</summary>
    public IEnumerable<(int Id, Crown Crown)> Crowns(int threads, CancellationToken cancellation)
    {
        var id = 0;
        foreach (var strip in detector?.Strips(threads, cancellation) ?? given!.Strips(cancellation))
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
