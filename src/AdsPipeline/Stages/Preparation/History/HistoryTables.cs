using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Stages.Preparation.History;

[Table("damage_cumulative", "The ground damaged so far, inside the frame and out, with each hectare counted once.")]
internal sealed record DamageCumulative(
    int Year,
    string Agent,
    [Column(AreaColumns.New)] double NewHa,
    [Column(AreaColumns.Cumulative)] double CumulativeHa,
    [Column(AreaColumns.Summed)] double SummedHa);

[Table("cumulative_by_forest_type", "All damage so far by region and forest type: Ha (2015), table 2.2. A type has rows from its first year on.")]
internal sealed record CumulativeByForestType(
    int Year,
    [Column("The region.")] string Region,
    [Column(AreaColumns.ForestTypeCode)] int? ForestTypeCode,
    [Column(AreaColumns.ForestType)] string? ForestType,
    [Column("The footprint that no earlier survey had mapped with this forest type.")] double NewHa,
    [Column(AreaColumns.Cumulative)] double CumulativeHa,
    [Column(AreaColumns.Summed)] double SummedHa);

[Table("cumulative_by_region", "Each agent's damage so far by region: Ha (2015), table 2.3.")]
internal sealed record CumulativeByRegion(
    int Year,
    string Agent,
    [Column("The region.")] string Region,
    [Column(AreaColumns.New)] double NewHa,
    [Column(AreaColumns.Cumulative)] double CumulativeHa,
    [Column(AreaColumns.Summed)] double SummedHa,
    [Column("The mean footprint of the surveys so far.")] double MeanHa,
    [Column("The mean of the agent's yearly share of all damage in the region, over the years with any, 0 to 1.")] double? MeanShare);

[Table("cumulative_severity", "Each agent's class by its share of all damage so far: Ha (2015), table 2.5.")]
internal sealed record CumulativeSeverity(
    int Year,
    string Agent,
    [Column("The mean footprint of the surveys so far.")] double MeanHa,
    [Column("The agent's summed footprints over those of all, 0 to 1, as in the paper.")] double? SummedShare,
    [Column("The class of that share: light to 10%, moderate to 30%, severe to 49%, very_severe from 50%.")] SeverityClass? SummedClass,
    [Column(AreaColumns.Cumulative)] double CumulativeHa,
    [Column("The agent's cumulative area over that of all, 0 to 1.")] double? CumulativeShare,
    [Column("The class of that share.")] SeverityClass? CumulativeClass);
