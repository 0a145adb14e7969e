namespace AdsPipeline.Engine.Configuration;

/// <summary>Rules that span keys. They are checked once the mapping's values have the right types.</summary>
internal interface ICheckedSettings
{
    /// <summary>Each problem with the key, in this mapping, that it is about; "" for the mapping itself.</summary>
    IEnumerable<(string Key, string Problem)> Check();
}

/// <summary>Rules that reach into other sections, such as the name of an agent. For a whole section only.</summary>
internal interface ICrossCheckedSettings
{
    /// <summary>Each problem with the key, in this section, that it is about.</summary>
    IEnumerable<(string Key, string Problem)> Check(PipelineConfig config);
}
