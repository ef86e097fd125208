"""The compiled statistic and descents. The searches and the sampler are plain Python."""
