using System.CommandLine;

namespace AdsPipeline.Bench;

/// <summary>A measurement that is too long for the tests. Each class that implements this is a command of the program.</summary>
internal interface IStudy
{
    Command Build();
}
