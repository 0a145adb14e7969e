using AdsPipeline.Model.Surfaces;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

[Table("density_summary", "What went into each density raster, and what came out. One row for each radius.")]
internal sealed record DensitySummary(
    int Year,
    string Agent,
    [Column("The kernel's radius.")] double RadiusM,
    [Column("The kernel's shape.")] KernelShape Kernel,
    [Column("What the weights and densities count: area_ha or trees.")] DensityWeight Weight,
    [Column("Whether the raster is edge-corrected.")] bool EdgeCorrected,
    [Column("The agent's distinct features.")] int Features,
    [Column("Those left out because they have no tree count, or no area.")] int FeaturesWithoutWeight,
    [Column("Those with a weight that were left out because they lie far outside the frame.")] int FeaturesFarOutside,
    [Column("The weight of all the features.")] double WeightIn,
    [Column("The part of that on features far outside the frame.")] double WeightFarOutside,
    [Column("The sum of density times cell area, before any edge correction.")] double WeightOnRaster,
    [Column("The highest density, in weight per hectare; NULL without any.")] double? PeakDensity,
    [Column("The easting of that cell's centre.", "m")] double? PeakX,
    [Column("The northing of that cell's centre.", "m")] double? PeakY,
    [Column("The rule of thumb 0.7 n^-0.2 times the side of a square as large as the area observed.")] double? SuggestedRadiusM,
    [Column("The raster's path under the output folder.")] string Raster);

[Table("density_uncertainty", "Density over simulated errors of position and count, for each series that has points.")]
internal sealed record DensityUncertainty(
    int Year,
    string Agent,
    [Column("Realisations that were averaged.")] int Realisations,
    [Column("The largest error of position on each axis.")] double PositionErrorM,
    [Column("The model of count error that ran: conditional, published or none.")] CountError CountError,
    [Column("Points that were varied. Polygons stay as mapped.")] int Points,
    [Column("The sum of density times cell area, for the survey as recorded.")] double RecordedWeight,
    [Column("The same for the mean of the realisations.")] double MeanWeight,
    [Column("The highest mean density, in weight per hectare.")] double? PeakMeanDensity,
    [Column("The highest standard deviation, in weight per hectare.")] double? PeakSd,
    [Column("Why the model that ran is not the one asked for.")] string? Note);

[Table("density_field_cell", "Cells with field counts, beside the density as recorded and as corrected for survey error.")]
internal sealed record DensityFieldCell(
    int Year,
    string Agent,
    [Column("The easting of the cell's centre.", "m")] double X,
    [Column("The northing of the cell's centre.", "m")] double Y,
    [Column("Field visits in the cell.")] int Pairs,
    [Column("Their field counts over the cell's area.", "trees/ha")] double FieldTreesPerHa,
    [Column("The density of the survey as recorded.", "trees/ha")] double RecordedTreesPerHa,
    [Column("The mean density of the realisations.", "trees/ha")] double CorrectedTreesPerHa);

[Table("density_field_comparison", "Gridded field counts less each density surface, over the cells of density_field_cell.")]
internal sealed record DensityFieldComparison(
    int Year,
    string Agent,
    [Column("recorded, or corrected for survey error.")] string Surface,
    [Column("Cells with field counts.")] int Cells,
    [Column("The mean of field less surface.", "trees/ha")] double MeanDifference,
    [Column("The mean of its absolute value.", "trees/ha")] double MeanAbsoluteDifference,
    [Column("The root of its mean square.", "trees/ha")] double RootMeanSquareDifference,
    [Column("The share of the cells in which the surface is above the field count, 0 to 1.")] double ShareOverestimated);
