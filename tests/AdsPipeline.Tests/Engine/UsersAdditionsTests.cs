using AdsPipeline.Tests.Engine.Toys;

namespace AdsPipeline.Tests.Engine;

/// <summary>Nothing that a user adds to the database is dropped in silence.</summary>
public sealed class UsersAdditionsTests : IDisposable
{
    private readonly ToyProject shop = ToyProject.Published();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Run_UserAddedAColumn_KeepsItsValuesAndSavesThoseOfChangedRows()
    {
        shop.Alter("ALTER TABLE income ADD note TEXT DEFAULT 'new'; UPDATE income SET note = 'seen ' || year");
        Assert.Empty(shop.Run("last=3").Warnings);
        Assert.Equal("1 3.0 seen 1; 2 6.0 seen 2; 3 9.0 new", shop.Text("FROM income"));

        Assert.Contains("income_saved_1", Assert.Single(shop.Run("last=3 doubled=2").Warnings).Text);
        Assert.Equal("1 3.0 seen 1; 2 12.0 new; 3 9.0 new", shop.Text("FROM income"));
        Assert.Equal("2 6.0 seen 2", shop.Text("FROM income_saved_1"));
    }

    [Theory]
    [InlineData("CREATE UNIQUE INDEX mine ON income (year)", "SELECT index_name FROM duckdb_indexes()", "mine")]
    [InlineData("ALTER TABLE income ADD PRIMARY KEY (year)", "SELECT column_name FROM (DESCRIBE income) WHERE key = 'PRI'", "year")]
    [InlineData("COMMENT ON COLUMN income.amount IS 'mine'", "SELECT column_name FROM duckdb_columns() WHERE comment = 'mine'", "amount")]
    [InlineData("ALTER TABLE pipeline_run ADD note TEXT; UPDATE pipeline_run SET note = 'x'", "SELECT run_id, note FROM pipeline_run", "1 x; 2")]
    [InlineData("CREATE SCHEMA mine; CREATE VIEW mine.income AS SELECT max(amount) FROM main.income", "FROM mine.income", "12.0")]
    public void Run_RowsChange_KeepsWhatTheUserAdded(string addition, string question, string answer)
    {
        shop.Alter(addition);
        Assert.Empty(shop.Run("price=2").Warnings);
        Assert.Equal([6, 12], shop.Amounts);
        Assert.Equal(answer, shop.Text(question));
    }

    [Theory]
    [InlineData("CREATE UNIQUE INDEX mine ON income (amount)", "the index mine")]
    [InlineData("ALTER TABLE income ADD PRIMARY KEY (amount)", "PRIMARY KEY(amount)")]
    [InlineData("ALTER TABLE income ALTER amount TYPE INTEGER", "amount of income was changed to INTEGER")]
    [InlineData(
        "ALTER TABLE income ADD PRIMARY KEY (year); CREATE TABLE mine (year INT REFERENCES income (year)); INSERT INTO mine VALUES (1)",
        "foreign key")]
    public void Run_AnAdditionCannotHold_IsRefusedByNameAndPublishesNothing(string addition, string phrase)
    {
        shop.Alter(addition);
        Assert.Contains(phrase, Assert.Throws<InputException>(() => shop.Run("doubled=1")).Message);
        Assert.Equal("1 1", shop.Text("SELECT min(items), (SELECT count(*) FROM pipeline_run) FROM sale"));
        Assert.Equal("3", File.ReadAllText(shop.Out["files/income/1.txt"]));
    }

    [Theory]
    [InlineData("INSERT INTO income VALUES (9, 9)", "", "9 9.0")]
    [InlineData("UPDATE income SET amount = 7 WHERE year = 1", "", "1 7.0")]
    [InlineData("UPDATE income SET amount = 7 WHERE year = 1", "last=3", "1 7.0")]
    [InlineData("UPDATE income SET amount = 7 WHERE year = 2", "doubled=2", "2 7.0")]
    public void Run_UserChangedOurRows_RestoresThemAndSavesTheirs(string change, string settings, string saved)
    {
        shop.Alter(change);
        Assert.Contains("income_saved_1", Assert.Single(shop.Run(settings).Warnings).Text);
        Assert.Equal(saved, shop.Text("FROM income_saved_1"));
        Assert.Equal(shop.Text("SELECT sum(items)::DOUBLE FROM sale"), shop.Text("FROM all_income"));
    }

    [Fact]
    public void Run_UserRemovedOurRowsColumnsOrViews_RestoresThem()
    {
        shop.Alter("DELETE FROM income WHERE year = 1; ALTER TABLE sale DROP age; DROP VIEW all_income");
        Assert.Empty(shop.Run().Warnings);
        Assert.Equal("9.0 3", shop.Text("SELECT (FROM all_income), sum(age) FROM sale"));
    }

    [Fact]
    public void Run_UserChangedOurView_RestoresItAndGivesTheirDefinition()
    {
        shop.Alter("CREATE OR REPLACE VIEW all_income AS SELECT 1234");
        Assert.Contains("SELECT 1234", Assert.Single(shop.Run().Warnings).Text);
        Assert.Equal("9.0", shop.Text("FROM all_income"));
    }

    [Theory]
    [InlineData("income")]
    [InlineData("all_income")]
    [InlineData("pipeline_run")]
    [InlineData("pipeline_warning")]
    public void Run_UsersTableHasOneOfOurNames_IsRefused(string name)
    {
        using var empty = new ToyProject();
        empty.Alter($"CREATE TABLE {name} AS SELECT 42 AS x");
        Assert.Contains($"named {name} that the pipeline did not make", Assert.Throws<InputException>(() => empty.Run()).Message);
        Assert.Equal("42", empty.Text($"FROM {name}"));
    }
}
