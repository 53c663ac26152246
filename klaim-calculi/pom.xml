<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.klaim</groupId>
    <artifactId>klaim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>klaim-calculi</artifactId>
  <description>A workbench for process calculi: their reductions, equivalences and encodings.</description>

  <properties>
    <module.name>org.klaim.calculi</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.klaim</groupId>
      <artifactId>klaim-check</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
