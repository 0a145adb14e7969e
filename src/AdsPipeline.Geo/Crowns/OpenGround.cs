namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// The colours of an image's roads, meadows and bare soil, learned from the image itself:
/// a sunlit colour that goes on unchanged in most directions for more than a crown's radius is ground.
/// </summary>
internal sealed class OpenGround
{
    private const double ReachM = 5;
    private const int Directions = 8, LeastAlike = 6;
    private const float HueTolerance = 0.05f;

    // Hues are binned by (G - R) and (G - B) as shares of R + G + B.
    private const int BinsASide = 64;
    private const float BinWidth = 0.008f;

    // A few cells are no proof.
    private const int PriorCells = 20;

    private readonly float[] likelihood = new float[BinsASide * BinsASide];

    public OpenGround(IEnumerable<CellBlock> patches, BrightnessScale scale, double cellM)
    {
        Offset[] around =
        [
            .. Enumerable.Range(0, Directions).Select(turn => double.SinCosPi(2.0 * turn / Directions))
                .Select(unit => new Offset((int)Math.Round(unit.CosPi * ReachM / cellM), (int)Math.Round(unit.SinPi * ReachM / cellM))),
        ];
        int[] sunlit = new int[likelihood.Length], open = new int[likelihood.Length];
        var margin = around[0].X + 1;
        foreach (var patch in patches)
        {
            for (var row = patch.Window.Row + margin; row < patch.Window.EndRow - margin; row += 2)
            {
                for (var column = patch.Window.Column + margin; column < patch.Window.EndColumn - margin; column += 2)
                {
                    var colour = MeanAround(patch, column, row);
                    if (colour.HasData && scale.Of(colour.Brightness) > 0.35f)
                    {
                        sunlit[BinOf(colour)]++;
                        open[BinOf(colour)] += GoesOn(patch, column, row, colour, around) ? 1 : 0;
                    }
                }
            }
        }

        for (var bin = BinsASide + 1; bin < likelihood.Length - BinsASide - 1; bin++)
        {
            var share = SumAround(open, bin) / (SumAround(sunlit, bin) + PriorCells);
            likelihood[bin] = Canopy.Ramp(share, 0.2f, 0.6f);
        }
    }

    /// <summary>From 0 for a colour that is never open ground to 1 for one that often is.</summary>
    public float Likelihood(Rgb colour) => likelihood[BinOf(colour)];

    private static bool GoesOn(CellBlock patch, int column, int row, Rgb colour, Offset[] around)
    {
        var alike = 0;
        foreach (var (x, y) in around)
        {
            var other = MeanAround(patch, column + x, row + y);
            var ratio = colour.Sum / other.Sum;
            alike += ratio is > 0.75f and < 1.33f && (other * ratio).DistanceTo(colour) < HueTolerance * colour.Sum ? 1 : 0;
        }

        return alike >= LeastAlike;
    }

    private static Rgb MeanAround(CellBlock patch, int column, int row) =>
        (patch.At(column, row) + patch.At(column - 1, row) + patch.At(column + 1, row)
            + patch.At(column, row - 1) + patch.At(column, row + 1)) * 0.2f;

    private static float SumAround(int[] counts, int bin) =>
        (2 * counts[bin]) + counts[bin - 1] + counts[bin + 1] + counts[bin - BinsASide] + counts[bin + BinsASide];

    private static int BinOf(Rgb colour)
    {
        var perBin = 1 / (colour.Sum * BinWidth);
        int Bin(float difference) => Math.Clamp((int)((difference * perBin) + (BinsASide / 2)), 0, BinsASide - 1);
        return (Bin(colour.Green - colour.Red) * BinsASide) + Bin(colour.Green - colour.Blue);
    }
}
