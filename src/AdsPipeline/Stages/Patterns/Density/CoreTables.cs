using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Stages.Patterns.Density;

internal enum CoreBasis
{
    Footprint,
    Trees,
}

[Table(
    "damage_core",
    "Where most of the damage is: the smallest ground that holds half of the smoothed damage, in connected pieces. It is no test.")]
[CellOutlines]
internal sealed record DamageCore(
    int Year,
    string Agent,
    [Column("Its rank in the year and agent; 1 holds the most damage.")] int CoreId,
    [Column("Its area, with the ground between the damaged patches.")] double AreaHa,
    [Column("The mapped footprint inside it; NULL for points that have no area.")] double? FootprintHa,
    [Column("What was smoothed: footprint, or trees for a survey of points.")] CoreBasis Basis,
    [Column("The share of the year's footprint or trees, as mapped, that lies inside it, 0 to 1.")] double Share,
    [Column("The easting of its densest cell.", "m")] double X,
    [Column("The northing of that cell.", "m")] double Y,
    [Column("That cell's longitude, in WGS 84.")] double Longitude,
    [Column("That cell's latitude.")] double Latitude,
    byte[] GeomWkb);
