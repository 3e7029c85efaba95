<Project>
  <!-- Publishes an assembly that is already compiled. assemblies.txt lists it and all that it may need. -->
  <Import Project="Sdk.props" Sdk="Microsoft.NET.Sdk" />
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <OutputType>Exe</OutputType>
    <InvariantGlobalization>true</InvariantGlobalization>
    <DebugType>none</DebugType>
    <ProduceReferenceAssembly>false</ProduceReferenceAssembly>
    <CopyOutputSymbolsToPublishDirectory>false</CopyOutputSymbolsToPublishDirectory>
  </PropertyGroup>
  <Import Project="NativeAot.props" />
  <Import Project="Sdk.targets" Sdk="Microsoft.NET.Sdk" />

  <Target Name="CoreCompile">
    <ReadLinesFromFile File="assemblies.txt">
      <Output TaskParameter="Lines" ItemName="Installed" />
    </ReadLinesFromFile>
    <ItemGroup>
      <Entry Include="@(Installed)" Condition="'%(Filename)' == '$(AssemblyName)'" />
      <IlcReference Include="@(Installed)" Exclude="@(Entry)" />
    </ItemGroup>
    <Copy SourceFiles="@(Entry)" DestinationFiles="@(IntermediateAssembly)" />
  </Target>
</Project>
