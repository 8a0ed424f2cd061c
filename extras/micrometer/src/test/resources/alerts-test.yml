# Unit tests, for promtool, of the alerts in docs/micrometer.md.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: near its limit only when it stays there
    interval: 1m
    input_series:
      - {series: 'rsrc_pool_usage{pool="full"}', values: 0.95x10}
      - {series: 'rsrc_pool_usage{pool="spike"}', values: 0.2x6 1 1 1 1}
      - {series: 'rsrc_pool_usage{pool="busy"}', values: 0.85x10}
      - {series: 'rsrc_pool_usage{pool="unlimited"}', values: 0x10}
    alert_rule_test:
      - {alertname: RsrcPoolNearLimit, eval_time: 4m}
      - alertname: RsrcPoolNearLimit
        eval_time: 10m
        exp_alerts:
          - exp_labels: {pool: full}
            exp_annotations: {summary: Pool full is at 95% of its limit}

  - name: growing only when the floor keeps rising
    interval: 1m
    input_series:
      - {series: 'rsrc_pool_active{pool="leak"}', values: 20+2x120}
      - {series: 'rsrc_pool_active{pool="steady"}', values: 500x120}
      - {series: 'rsrc_pool_active{pool="step"}', values: 20x65 900x55}
      - {series: 'rsrc_pool_active{pool="warm-up"}', values: 0+50x10 500x110}
      - series: 'rsrc_pool_active{pool="bursts"}'
        values: 0+10x19 0+20x19 0+30x19 0+40x19 0+50x19 0+60x20
    alert_rule_test:
      - {alertname: RsrcPoolGrowing, eval_time: 60m}
      - alertname: RsrcPoolGrowing
        eval_time: 120m
        exp_alerts:
          - exp_labels: {pool: leak}
            exp_annotations: {summary: "Pool leak keeps growing, and may be leaking"}

  - name: refusing for either reason, and only while it lasts
    interval: 1m
    input_series:
      - {series: 'rsrc_pool_refusals_total{pool="limit"}', values: 0x5 3x15}
      - {series: 'rsrc_pool_out_of_memory_total{pool="limit"}', values: 0x20}
      - {series: 'rsrc_pool_refusals_total{pool="memory"}', values: 0x20}
      - {series: 'rsrc_pool_out_of_memory_total{pool="memory"}', values: 0x15 1x5}
    alert_rule_test:
      - alertname: RsrcPoolRefusing
        eval_time: 7m
        exp_alerts:
          - exp_labels: {pool: limit}
            exp_annotations: {summary: Pool limit turns requests away}
      - alertname: RsrcPoolRefusing
        eval_time: 17m
        exp_alerts:
          - exp_labels: {pool: memory}
            exp_annotations: {summary: Pool memory turns requests away}
