namespace AdsPipeline.Model.Areas;

/// <summary>The descriptions of columns that mean the same in several tables.</summary>
internal static class AreaColumns
{
    public const string Footprint = "The area of the union of the features.";

    public const string Affected =
        "The footprint weighted by its percent affected. Overlaps take the highest, and unrated ground adds nothing.";

    public const string Unrated = "The footprint that no rated feature covers.";

    public const string RatingMethod =
        "How the percent affected was rated. Several methods are listed from the most used; NULL if nothing was rated.";

    public const string New = "The footprint that no earlier survey had mapped.";
    public const string Cumulative = "The area of the union of every survey up to this one.";
    public const string Summed = "The sum of the footprints up to this year, in which ground damaged again counts again.";
    public const string ForestTypeCode = "The forest type's code; NULL where none was recorded.";
    public const string ForestType = "The forest type's name, if it is known.";
}
