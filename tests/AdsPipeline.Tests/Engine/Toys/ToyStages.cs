using System.Reflection;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Tests.Engine.Toys;

[Section("shop", "A toy shop.")]
internal sealed record ShopSettings
{
    [Setting("The first year.")]
    public int First { get; init; } = 1;

    [Setting("The last year.")]
    public int Last { get; init; } = 2;

    [Setting("A year whose sales are doubled.")]
    public int Doubled { get; init; }

    [Setting("Sales a year.")]
    public int Sales { get; init; } = 3;

    [Setting("Receipt files a year.")]
    public int Receipts { get; init; } = 1;

    [Setting("The price of an item.")]
    public double Price { get; init; } = 1;
}

/// <param name="Age">Counts from the first year that the shop ever published, which is a kept choice.</param>
[Table("sale", "Toy sales.")]
internal sealed record Sale([Column("The year.")] int Year, [Column("Its age.")] int Age, [Column("Its number.")] int Id, [Column("Sold.")] int Items);

[Table("income", "Toy income.")]
internal sealed record Income([Column("The year.")] int Year, [Column("Items times price.")] double Amount);

[Table("income_log", "The income that each change replaced.", Accumulates = true)]
internal sealed record IncomeLog([Column("The year.")] int Year, [Column("The amount before.")] double Amount);

/// <summary>Each sale is of as many items as the year's number.</summary>
internal sealed class SalesStage : Stage
{
    public override string Name => "sales";

    public override IReadOnlyList<Type> Settings => [typeof(ShopSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(Sale)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var shop = plan.Config.Get<ShopSettings>();
        var opened = plan.Keep(Name, "opened", "", () => shop.First);
        foreach (var year in Enumerable.Range(shop.First, shop.Last - shop.First + 1))
        {
            var items = year == shop.Doubled ? 2 * year : year;
            void Work(UnitContext unit)
            {
                unit.Write(Enumerable.Range(1, shop.Sales).Select(id => new Sale(year, year - opened, id, items)));
                foreach (var receipt in Enumerable.Range(1, shop.Receipts))
                {
                    File.WriteAllText(unit.PublishedFile($"files/sales/{year}_{receipt}.txt"), $"{items}");
                }
            }

            yield return new WorkUnit(year, Work).With("shop", (opened, items, shop.Sales, shop.Receipts));
        }
    }
}

/// <summary>Reads the sales from both the table and the published file.</summary>
internal sealed class IncomeStage : Stage
{
    /// <summary>Stands for code that another release would change.</summary>
    public Assembly Library { get; init; } = typeof(Stage).Assembly;

    public override string Name => "income";

    public override IReadOnlyList<Assembly> Code => [Library];

    public override IReadOnlyList<string> Needs => ["sales"];

    public override IReadOnlyList<Type> Tables => [typeof(Income), typeof(IncomeLog)];

    public override IReadOnlyList<ViewDefinition> Views => [new("all_income", "The sum.", "SELECT sum(amount) AS amount FROM income")];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var price = plan.Config.Get<ShopSettings>().Price;
        void Work(UnitResult sales, UnitContext unit)
        {
            var items = double.Parse(File.ReadAllText(sales.PublishedFile($"files/sales/{sales.Year}_1.txt")), provider: null);
            var amount = sales.Rows<Sale>().Count * items * price;
            unit.Write([new Income(sales.Year.Value, amount)]);
            File.WriteAllText(unit.PublishedFile($"files/income/{sales.Year}.txt"), $"{amount}");
        }

        return plan.Results("sales").Select(sales => new WorkUnit(sales.Year.Value, unit => Work(sales, unit)).Reads(sales).With("price", price));
    }

    public override void BeforePublish(Database database, PlanContext plan, int runId)
    {
        var before = runId == 1 ? [] : database.Rows<Income>();
        database.Append(before.Except(plan.Rows<Income>()).Select(old => new IncomeLog(old.Year, old.Amount)));
    }
}

internal static class ToyStages
{
    public static PipelineDefinition Shop { get; } = Of(new SalesStage(), new IncomeStage());

    public static PipelineDefinition Of(params Stage[] stages) => new(typeof(RunSettings), new StageGraph(stages));
}
