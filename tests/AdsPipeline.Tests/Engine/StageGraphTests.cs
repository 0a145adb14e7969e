using AdsPipeline.Engine.Units;

namespace AdsPipeline.Tests.Engine;

public sealed class StageGraphTests
{
    [Fact]
    public void All_StagesListedOutOfOrder_FollowWhatTheyNeed() => Assert.Equal(
        ["a", "b", "c", "d"],
        new StageGraph([new Step("c", "b"), new Step("d"), new Step("b", "a"), new Step("a")]).All.Select(stage => stage.Name));

    [Fact]
    public void New_StagesNeedEachOtherInACircle_NamesThem() => Assert.Contains(
        ": b needs c needs b.",
        Assert.Throws<InputException>(() => new StageGraph([new Step("a", "b"), new Step("b", "c"), new Step("c", "b")])).Message);

    [Fact]
    public void New_ANeedIsMisspelt_SuggestsTheStage() => Assert.Contains(
        "Did you mean 'sales'?",
        Assert.Throws<InputException>(() => new StageGraph([new Step("sales"), new Step("income", "sale")])).Message);

    private sealed class Step(string name, params string[] needs) : Stage
    {
        public override string Name => name;

        public override IReadOnlyList<string> Needs => needs;

        public override IEnumerable<WorkUnit> Plan(PlanContext plan) => [];
    }
}
