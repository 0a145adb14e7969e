using AdsPipeline.Tests.Support;
using PuppeteerSharp;

namespace AdsPipeline.Tests.Report;

/// <summary>One headless browser for all tests: the one at ADS_CHROMIUM, or else the first on PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const string Collection = "browser";

    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IBrowser browser;

    public async Task InitializeAsync()
    {
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        var program = Environment.GetEnvironmentVariable("ADS_CHROMIUM")
            ?? Programs.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException("The report's tests need Chromium. Install it, or set ADS_CHROMIUM to its path.");
        string[] offline =
            ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
        // Chromium refuses to start its sandbox as root.
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        browser =
            await Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = program, Args = [.. offline, .. asRoot], Timeout = 120_000 });
    }

    public async Task DisposeAsync() => await browser.DisposeAsync();

    internal async Task<ReportTab> OpenAsync(Results results, int width = 1280)
    {
        var tab = new ReportTab(await browser.NewPageAsync());
        await tab.OpenAsync(results["report/index.html"], width);
        return tab;
    }
}

[CollectionDefinition(Chromium.Collection)]
public sealed class BrowserTests : ICollectionFixture<Chromium>;
