namespace AdsPipeline.Geo;

internal static class Units
{
    public const double SquareMetresPerHectare = 10_000;
    public const double HectaresPerAcre = 0.40468564224;
}
