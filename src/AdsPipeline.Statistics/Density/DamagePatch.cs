namespace AdsPipeline.Statistics.Density;

/// <summary>One connected piece of an agent's damage, however many features drew it.</summary>
/// <param name="Weight">Its hectares or its trees.</param>
/// <param name="AreaHa">The ground that it takes up, which no other patch can; 0 if unknown.</param>
internal readonly record struct DamagePatch(Footprint Footprint, double Weight, double AreaHa)
{
    public WeightedFeature Feature => new(Footprint, Weight);
}
