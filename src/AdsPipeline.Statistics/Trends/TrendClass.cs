namespace AdsPipeline.Statistics.Trends;

/// <summary>The classes of emerging hot spot analysis. The cold ones mirror the hot ones, in order.</summary>
internal enum TrendClass
{
    NoPattern,
    New,
    Consecutive,
    Intensifying,
    Persistent,
    Diminishing,
    Sporadic,
    Oscillating,
    Historical,
    NewCold,
    ConsecutiveCold,
    IntensifyingCold,
    PersistentCold,
    DiminishingCold,
    SporadicCold,
    OscillatingCold,
    HistoricalCold,
}
