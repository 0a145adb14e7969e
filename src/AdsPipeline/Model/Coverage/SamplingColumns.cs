namespace AdsPipeline.Model.Coverage;

internal static class SamplingColumns
{
    public const string Design = "The sampling design.";
    public const string Measure = "What was measured: footprint_ha, affected_ha or trees.";
    public const string SampleSize = "Transects in the sample.";
}
