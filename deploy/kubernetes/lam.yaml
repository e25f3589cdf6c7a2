# An approval is for one address, so each replica keeps its name. It is not ready until it is approved.
apiVersion: v1
kind: Service
metadata:
  name: lam
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: commonwatt-lam}
  ports:
    - {name: http, port: 8081}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lam
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: commonwatt-lam}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: lam
spec:
  serviceName: lam
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: commonwatt-lam}
  template:
    metadata:
      labels: {app.kubernetes.io/name: commonwatt-lam}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: commonwatt-lam}
      containers:
        - name: lam
          image: commonwatt-lam
          ports:
            - {name: http, containerPort: 8081}
          env:
            - name: POD
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: COMMONWATT_PUBLIC_URL, value: "http://$(POD).lam:8081"}
            - {name: COMMONWATT_WAM_URL, value: "http://wam-0.wam:8080,http://wam-1.wam:8080"}
            - {name: COMMONWATT_KEY_FILE, value: /keys/node.key}
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            requests: {cpu: "1", memory: 1536Mi}
            limits: {memory: 1536Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: keys, mountPath: /keys, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: keys
          secret: {secretName: lam-key, defaultMode: 0440}
        - name: tmp
          emptyDir: {}
