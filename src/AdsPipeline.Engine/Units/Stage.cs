using System.Reflection;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// One step of the pipeline. It holds no state: it says what it needs and what it writes, and splits its work into units.
/// </summary>
internal abstract class Stage
{
    public abstract string Name { get; }

    /// <summary>Where its work is written. If these, or any that they reference, change, its units are computed again.</summary>
    public virtual IReadOnlyList<Assembly> Code => [GetType().Assembly];

    /// <summary>Stages without which this one cannot run.</summary>
    public virtual IReadOnlyList<string> Needs => [];

    /// <summary>Stages whose results this one uses if they have their inputs.</summary>
    public virtual IReadOnlyList<string> Uses => [];

    /// <summary>Whether it uses every other stage, as a page that lists the warnings of all does.</summary>
    public virtual bool UsesAll => false;

    /// <summary>The records of the sections of pipeline.yaml that it brings.</summary>
    public virtual IReadOnlyList<Type> Settings => [];

    /// <summary>The row records of its tables.</summary>
    public virtual IReadOnlyList<Type> Tables => [];

    public virtual IReadOnlyList<ViewDefinition> Views => [];

    /// <summary>Rounds of units. Each round is planned once those before it are done, and can read their results.</summary>
    public virtual IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan];

    /// <summary>Null if the stage has its inputs; otherwise what it lacks, such as "pipeline.yaml has no `maps` section".</summary>
    public virtual string? MissingInput(PipelineConfig config) => null;

    /// <summary>Lists the units. It runs on every run and for `status`, so it must be quick and write nothing.</summary>
    public abstract IEnumerable<WorkUnit> Plan(PlanContext plan);

    /// <summary>
    /// What its largest unit holds, where that grows with the data; null if it is little. It must be quick. It is first asked while
    /// earlier stages still run, so the less it reads, the sooner a run that cannot fit is refused.
    /// </summary>
    public virtual MemoryNeed? UnitMemory(PlanContext plan) => null;

    /// <summary>The coordinate system of all results, from the one stage that chooses it.</summary>
    public virtual Georeference? Georeference(PlanContext plan) => null;

    /// <summary>Runs inside the publishing transaction while the old rows are still there, to Append to a table that accumulates.</summary>
    public virtual void BeforePublish(Database database, PlanContext plan, int runId)
    {
    }

    /// <summary>A few lines for the end of a run: what was read or found.</summary>
    public virtual IEnumerable<string> Summarise(PlanContext plan) => [];
}
