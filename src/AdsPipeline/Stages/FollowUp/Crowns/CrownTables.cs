using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Stages.FollowUp.Crowns;

[Table("crown", "Each tree crown found in the aerial images. Its geometry is the convex outline of its sunlit part.")]
internal sealed record CrownRow(
    [Column("The year of the image, if pipeline.yaml gives it.")] int? Year,
    [Column("The image's file.")] string Image,
    [Column("Counts from 1 in each image, from its top.")] int CrownId,
    [Column("green (live), red (recently killed) or grey (bare).")] CrownClass Class,
    [Column("Easting of the centre of its box.", "m")] double X,
    [Column("Northing of the centre of its box.", "m")] double Y,
    [Column("Area of its sunlit part, or of another tool's outline.", "m2")] double AreaM2,
    [Column("How much it looks like a tree: about 0.5 for ground and 1 for a clear tree. Not a probability. NULL for another tool's.")]
    double? Evidence,
    [Column("R / (R + G + B) of its mean colour.")] double RedRatio,
    byte[] GeomWkb);

[Table("crown_count", "Crowns by the cell that holds their centre. Every cell that an image covers, wholly or partly, has a row.")]
internal sealed record CrownCountRow(
    [Column("The year of the image, if pipeline.yaml gives it.")] int? Year,
    [Column("The image's file.")] string Image,
    [Column("Easting of the cell's centre.", "m")] double X,
    [Column("Northing of the cell's centre.", "m")] double Y,
    [Column("Live crowns.")] int GreenCrowns,
    [Column("Recently killed crowns.")] int RedCrowns,
    [Column("Bare crowns.")] int GreyCrowns,
    byte[] GeomWkb);

[Table("crown_summary", "The crowns of each aerial image.")]
internal sealed record CrownSummaryRow(
    [Column("The year of the image, if pipeline.yaml gives it.")] int? Year,
    [Column("The image's file.")] string Image,
    [Column("The side of a pixel on the ground.")] double PixelM,
    [Column("The area that has data.")] double ImagedHa,
    [Column("Where the sun stood, clockwise from the top of the image; NULL if it could not be told.", "degrees")] double? SunAzimuth,
    [Column("Live crowns.")] int GreenCrowns,
    [Column("Recently killed crowns.")] int RedCrowns,
    [Column("Bare crowns.")] int GreyCrowns,
    [Column("Red crowns as a share of all; NULL without any.")] double? RedShare,
    [Column("Red crowns for each imaged hectare.")] double? RedPerHa,
    [Column("The GeoTIFF of red crowns in each cell, from the output folder.")] string Raster,
    [Column("The file of crowns that another tool found; NULL where they were detected here.")] string? Detections = null,
    [Column("From 0 to 1: how much reddish soil the image shows. Near 1, more dead crowns are missed.")] double? RedSoil = null);
