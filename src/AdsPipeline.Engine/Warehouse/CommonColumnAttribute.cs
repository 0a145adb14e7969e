namespace AdsPipeline.Engine.Warehouse;

/// <summary>Describes a column that many of an assembly's tables have, so that none need repeat it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class CommonColumnAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;
}
